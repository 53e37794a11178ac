string[] formats =
{
    "", "F0", "F2", "f5", "N", "N0", "C", "P1", "E2", "e", "G3", "g10", "R", "0", "0.00", "#.##", "#,##0.0", "000",
    "0.0%", "0.0e+00", "#,,", "0.0;(0.0);nil", "00-00", "'#'0\\.", "F2 ", ".00", "D4", "X", "x4", "B", "Q",
};
double[] doubles = { 0, -0.0, 0.5, 2.5, 0.125, 1.005, -0.004, 1234567.891, 1e15, 1e17, 1e-5, 0.1 + 0.2, 999.9999, double.NaN };
foreach (double value in doubles) Row(format => value.ToString(format));
foreach (float value in new[] { 0.1f, 16777216f, 1e9f, -2.675f }) Row(format => value.ToString(format));
foreach (decimal value in new[] { 0.00m, 2.5m, -0.004m, 1.500m, 0.00001m, decimal.MaxValue }) Row(format => value.ToString(format));
foreach (int value in new[] { 0, 25, -1, 1234567, int.MinValue }) Row(format => value.ToString(format));
Row(format => ulong.MaxValue.ToString(format));
Row(format => ((sbyte)-3).ToString(format));
Console.WriteLine($"{double.MaxValue} {double.Epsilon} {float.MinValue} {1 / 0.0} {-1 / 0.0} {100.0 / 3} {100f / 3}");
Console.WriteLine($"{2843333.25f} {-328656.125f} {2843333.75f} {1501199875790165.25} {1 / 4096f} {44.2:R20} {Math.Pow(2, -25)}");
Console.WriteLine($"[{12,5}] [{12,-5}] [{1.5,7:F2}] [{"text",2}] [{null,3}] [{DayOfWeek.Friday:D}] [{'c':F2}]");
foreach (string format in new[] { "{0} {1,4:F1}|{0,-3}|", "{{{0}}}", "{0:F2}}}", "{2}", "{a}", "a{0", "a}b", "{0 , 3 :F1}", "{0:{}" })
{
    Show(() => string.Format(format, 7, 2.25));
}

void Row(Func<string, string> print)
{
    foreach (string format in formats)
    {
        try { Console.Write(print(format) + "|"); }
        catch (FormatException) { Console.Write("invalid|"); }
    }
    Console.WriteLine();
}

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
