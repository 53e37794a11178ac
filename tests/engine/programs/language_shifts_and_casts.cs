int one = 1, negative = -16;
long longOne = 1;
uint top = 0x8000_0000;
byte octet = 0b1000_0001;
foreach (int count in new[] { 0, 1, 31, 32, 33, 63, 64, -1 })
    Console.WriteLine($"{count}: {one << count} {longOne << count} {negative >> count} {top >> count} {octet << count}");
octet <<= 1;
Console.WriteLine($"{octet} {one + 1 << 2} {one << 2 + 1} {6 & 3 | 8 ^ 1} {~negative} {negative & 0xFF} {top | 1L}");

foreach (double real in new[] { 2.9, -2.9, 255.5, 300.7, -1.5, 7e4, 3e9, -3e9, 1e19, 1e20, double.NaN, double.PositiveInfinity })
    Console.WriteLine($"{real}: {(int)real} {(long)real} {(uint)real} {(ulong)real} {(short)real} {(byte)real} {(int)(char)real} {(float)real}");

foreach (long whole in new[] { -1, 128, 65537, 4294967297, 9007199254740993, long.MinValue })
    Console.WriteLine($"{whole}: {(sbyte)whole} {(byte)whole} {(short)whole} {(ushort)whole} {(int)whole} {(uint)whole} {(ulong)whole} {(float)whole} {(double)whole}");

float tenth = 0.1f;
double widened = tenth;
decimal price = 19.990m;
Console.WriteLine($"{widened} {tenth == 0.1} {tenth == 0.1f} {tenth * 3} {tenth * 3.0} {16777217 + tenth} {(decimal)tenth} {(decimal)widened}");
Console.WriteLine($"{(int)price} {(int)-price} {(double)price} {price * 2} {price / 4} {price + 0.01m} {(decimal)2.50}");
Console.WriteLine($"{one / 2 * 2.0} {one * 2.0 / 2} {(double)one / 2} {(double)(one / 2)} {(int)2.5 + 2.5} {(true ? one : 2.5) / 2}");

object boxed = 5;
Console.WriteLine($"{(int)boxed} {(long)(int)boxed} {boxed is long} {boxed as string ?? "none"} {boxed as int? ?? 0} {boxed.Equals(5L)}");
try { Console.WriteLine((long)boxed); } catch (InvalidCastException) { Console.WriteLine("a boxed int is no long"); }
boxed = null;
try { Console.WriteLine((int)boxed); } catch (NullReferenceException) { Console.WriteLine("null is no int"); }
price = 3e10m;
try { Console.WriteLine((int)price); } catch (OverflowException) { Console.WriteLine("a decimal is always checked"); }
