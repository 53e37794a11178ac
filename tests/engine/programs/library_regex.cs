using System.Text.RegularExpressions;

string text = "Ann bought 12.50$ of tea, Боб bought 3$ of_it; aa bb\n";
string[] patterns =
{
    @"(?<name>[A-Z]\w+) (\w+) (?<price>\d+(\.\d+)?)\$", @"\b\p{Lu}\w{2}\b", @"(\w)\1", @"(?<=of.)[a-z]+", @"\w+$", @"^\w+?",
    @"[^\s\w-[.]]", @"(?i)TEA|б", @"(x)?\d*?3", @"(?<twice>a)\k<twice>", @"[]$,]", @"\d{,2}|\d{2}", @"(?x) t e a  # spaced",
};
foreach (string pattern in patterns)
{
    foreach (Match match in Regex.Matches(text, pattern))
    {
        Console.Write($"{match.Index}:");
        foreach (Group group in match.Groups) Console.Write($"{group.Name}={(group.Success ? group.Value : "-")},");
    }
    Console.WriteLine();
}
var word = new Regex("[a-z]+", RegexOptions.IgnoreCase);
Console.WriteLine($"{word} {word.Match(text).NextMatch()} {word.Matches(text).Count} {word.IsMatch("12")} {word.Match("1").Groups["none"].Success}");
Console.WriteLine(string.Join("|", word.Matches(text).Select(match => match.Length)) + " " + Regex.Matches("baa", "a*").Count);
Console.WriteLine(Regex.Replace("2021-03", @"(?<year>\d+)-(\d+)", "$1/${year} $$ $& $7 ${x}") + word.Replace("a b c", "<$0>", 2));
Console.WriteLine(word.Replace("one 2 three", match => match.Value.ToUpper()) + Regex.Escape("1+1 (a.b)]"));
Console.WriteLine(string.Join("|", Regex.Split("a, b;c", @"[,;]\s*")) + " " + string.Join("|", Regex.Split("a1b", @"(\d)")) + " " + Regex.Split("ab", "").Length);
foreach (string pattern in new[] { "(a", "a)", "[a", "*a", "a**", @"\q", "[z-a]", @"\2", "a{2,1}", "a\\", "(?<>a)" })
{
    Show(() => new Regex(pattern));
}
Show(() => Regex.Match(null, "a"));
Show(() => word.Matches("a")[1]);

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
