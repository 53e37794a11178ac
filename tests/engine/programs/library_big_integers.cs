using System.Numerics;

BigInteger factorial = 1;
for (int factor = 2; factor <= 30; factor++) factorial *= factor;
BigInteger negative = BigInteger.Parse(" -12345678901234567890123 "), unset = default;
Console.WriteLine($"{factorial} {factorial / negative} {factorial % negative} {negative % 10} {negative >> 70} {unset + 1} {-negative & 255}");
Console.WriteLine($"{BigInteger.Pow(-3, 41)} {BigInteger.ModPow(-7, 13, 11)} {BigInteger.GreatestCommonDivisor(factorial, negative)}");
Console.WriteLine($"{factorial > long.MaxValue} {unset == 0} {negative.Sign} {negative.IsEven} {(double)factorial} {(BigInteger)1e20} {(BigInteger)(-2.9m)}");
Console.WriteLine($"{BigInteger.DivRem(-7, 2, out BigInteger rest)} {rest} {BigInteger.TryParse("1.5", out rest)} {rest} {++rest}");
foreach (BigInteger value in new BigInteger[] { 0, 255, -255, -1, 12345 })
{
    Console.WriteLine($"{value:X} {value:x6} {value:N0} {value:F2} {value:D7} {value:E2} {value:#,##0.0}");
}
Console.WriteLine(string.Join(" ", new BigInteger[] { 3, negative, 3, factorial }.Distinct().OrderBy(value => value)));
Show(() => BigInteger.Parse("x"));
Show(() => BigInteger.Pow(2, -1));
Show(() => factorial / unset);
Show(() => (long)factorial);
Show(() => Convert.ToInt32(unset));

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
