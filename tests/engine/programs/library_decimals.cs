decimal[] values = { 0m, 0.00m, 1m, -3m, 2.50m, 0.125m, 100m, 0.3333333333333333333333333333m, 123456789012.5m, decimal.MaxValue };
foreach (decimal left in values)
{
    foreach (decimal right in values)
    {
        Console.WriteLine($"{Try(() => left + right)} {Try(() => left - right)} {Try(() => left * right)} {Try(() => left / right)}"
            + $" {Try(() => left % right)} {left.CompareTo(right)}");
    }
    Console.WriteLine($"{(double)left} {(float)left} {Try(() => (int)left)} {Math.Round(left, 2)} {Math.Floor(left)} {-left}");
}
foreach (double value in new[] { 0.1, 0.01, 0.1 + 0.2, 1e-30, 2.5e20, 123456789.123456789, 1e30, double.NaN })
{
    Show(() => $"{(decimal)value} {(decimal)(float)value}");
}
Console.WriteLine(new HashSet<decimal> { 1.0m, 1.00m, 0m, -0.0m }.Count);

static string Try(Func<decimal> work)
{
    try { return work().ToString(); }
    catch (ArithmeticException error) { return error.GetType().Name; }
}

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
