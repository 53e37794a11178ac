using System.Globalization;

string[] inputs =
{
    "12", " -12 ", "+7", "- 7", "7-", "", null, "1,000", "1,,5", ",5", "2.", ".5", "2.50", "1e3", "1e", "-0", "0x1F", "1 2",
    "2147483648", "256", "99999999999999999999", "1e400", "nan", "-Infinity", "(5)", "0.00000000000000000000000000015",
    "79228162514264337593543950335.5", "True ", "x",
};
foreach (string input in inputs)
{
    Console.WriteLine($"[{input}] {int.TryParse(input, out int whole)} {whole} {byte.TryParse(input, out byte small)} {small}"
        + $" {ulong.TryParse(input, out ulong large)} {large} {double.TryParse(input, out double real)} {real}"
        + $" {float.TryParse(input, out float single)} {single} {decimal.TryParse(input, out decimal money)} {money}"
        + $" {bool.TryParse(input, out bool truth)} {truth} {char.TryParse(input, out char letter)} {(int)letter}"
        + $" {int.TryParse(input, NumberStyles.Any, CultureInfo.InvariantCulture, out whole)} {whole}");
}
Show(() => int.Parse("x"));
Show(() => int.Parse((string)null));
Show(() => int.Parse("99999999999"));
Show(() => byte.Parse("-1"));
Show(() => char.Parse("ab"));
Show(() => bool.Parse("yes"));
Show(() => int.Parse("fFfFfFfF", NumberStyles.HexNumber));
foreach (string name in new[] { "en-US", "en-GB", "bg-BG", "de-DE" })
{
    var culture = new CultureInfo(name);
    Show(() => string.Format(culture, "{0} {0:N} {0:C} {1:C} {1:P1} {0:0.0}", 1234.5, -0.25));
    Show(() => double.Parse("1,5", culture));
}
Thread.CurrentThread.CurrentCulture = new CultureInfo("bg-BG");
Console.WriteLine(1.5 + " " + 2.25m);

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
