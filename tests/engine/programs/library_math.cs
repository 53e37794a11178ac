foreach (double value in new[] { 0.5, 1.5, 2.5, -2.5, 1.005, 2.675, -0.4, 0.49999999999999994, 1e17 })
{
    Console.WriteLine($"{Math.Round(value)} {Math.Round(value, 2)} {Math.Round(value, MidpointRounding.AwayFromZero)}"
        + $" {Math.Round(value, 2, MidpointRounding.AwayFromZero)} {Math.Floor(value)} {Math.Ceiling(value)} {Math.Truncate(value)}"
        + $" {MathF.Round((float)value, 2)} {Math.Round((decimal)value, 2)} {Math.Ceiling((decimal)value)} {Math.Sign(value)}");
}
Console.WriteLine($"{Math.Max(0.0, -0.0)} {Math.Min(0.0, -0.0)} {Math.Max(double.NaN, 1)} {Math.Max(1.0m, 1.00m)} {Math.Min(1.0m, 1.00m)}");
Console.WriteLine($"{Math.Max(3, 4L)} {Math.Min(2.5f, 2)} {Math.Abs(-2.50m)} {Math.Clamp(7, 1, 5)} {Math.BigMul(int.MaxValue, 2)}");
Console.WriteLine($"{Math.Pow(2, 10)} {Math.Pow(-8, 1.0 / 3)} {Math.Sqrt(2)} {Math.Sqrt(-1)} {Math.Log(8, 2)} {Math.Log10(1000)}");
Console.WriteLine($"{Math.Sin(Math.PI / 6):F12} {Math.Atan2(1, 1):F12} {Math.Exp(1):F12} {MathF.Sqrt(2)} {MathF.PI} {Math.IEEERemainder(7, 2)}");
Console.WriteLine($"{Math.DivRem(-7, 2, out int rest)} {rest} {5.CompareTo(9)} {((short)5).CompareTo(9)} {double.NaN.Equals(double.NaN)} {5.Equals(5L)}");
Show(() => Math.Abs(int.MinValue));
Show(() => Math.Round(1.5, 16));
Show(() => Math.Round(1.5m, -1));
Show(() => Math.Sign(double.NaN));
Show(() => Math.Clamp(1, 5, 2));
Show(() => 1.CompareTo("a"));

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
