int big = int.MaxValue, small = int.MinValue, minusOne = -1, zero = 0;
long wide = long.MaxValue;
uint natural = 0;
byte octet = 250;
short half = short.MaxValue;
Console.WriteLine($"{big + 1} {small - 1} {big * 2} {-small} {big * big} {wide + 1} {natural - 1}");
Console.WriteLine($"{big + 1L} {(long)(big + 1)} {(long)big + 1} {big + 1u} {natural + minusOne} {-natural}");
octet += 10;
half++;
Console.WriteLine($"{octet} {half} {octet + octet * 100} {(byte)(octet - 5)} {~octet} {-half}");
Console.WriteLine($"{7 / 2} {-7 / 2} {7 / -2} {7 % 3} {-7 % 3} {7 % -3} {7.5 % 2} {-7.5 % 2} {7.5m % 2}");
Console.WriteLine($"{1.0 / zero} {-1.0 / zero} {0.0 / zero} {1.0 % zero} {-0.0 * big} {double.MaxValue * 2}");
Console.WriteLine(unchecked(int.MaxValue + 1) + " " + unchecked((byte)300) + " " + unchecked((uint)-1));

int factorial = 1;
for (int i = 1; i <= 34; i++)
{
    factorial *= i;
    if (i is 12 or 13 or 17 or 34) Console.WriteLine(i + "! = " + factorial);
}

Try("add", () => checked(big + 1));
Try("negate", () => checked(-small));
Try("multiply", () => checked(wide * 2));
Try("unsigned", () => checked(natural - 1));
Try("narrow", () => checked((byte)big));
Try("to unsigned", () => checked((uint)minusOne));
Try("from double", () => checked((int)(big * 1.5)));
Try("increment", () => { byte last = 255; checked { last++; } return last; });
Try("compound", () => { short last = 30000; checked { last += 30000; } return last; });
Try("inner unchecked", () => checked(unchecked(big + 1) + 1));
Try("not inherited by a call", () => checked(Next(big)));
Try("quotient", () => small / minusOne);
Try("remainder", () => small % minusOne);
Try("by zero", () => big / zero);
Try("remainder by zero", () => wide % zero);
Try("decimal by zero", () => 1m / zero);
Try("decimal", () => decimal.MaxValue + big);
Try("absolute", () => Math.Abs(small));
Try("length", () => new int[minusOne].Length);

static int Next(int value) => value + 1;

static void Try(string name, Func<object> compute)
{
    try { Console.WriteLine(name + ": " + compute()); }
    catch (Exception e) { Console.WriteLine(name + ": " + e.GetType().Name); }
}
