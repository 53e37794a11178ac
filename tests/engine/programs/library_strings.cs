string text = "one, two,,three ";
foreach (var options in new[] { StringSplitOptions.None, StringSplitOptions.RemoveEmptyEntries, StringSplitOptions.TrimEntries })
{
    Console.WriteLine(string.Join(" ", Parts(text.Split(',', options)), Parts(text.Split(", ", options)), Parts(text.Split(',', 3, options)),
        Parts(text.Split(new[] { ',', ' ' }, 2, options)), Parts(text.Split(new[] { ",,", "," }, options)), Parts("".Split(' ', options))));
}
Console.WriteLine(Parts(text.Split()) + Parts(text.Split(',', 'e')) + Parts(text.Split("")) + Parts(text.Split(',', 0, StringSplitOptions.None)));
Console.WriteLine($"{text.IndexOf('o', 1)} {text.IndexOf("TWO", StringComparison.OrdinalIgnoreCase)} {text.IndexOf("")} {text.IndexOf("x")}"
    + $" {text.LastIndexOf(',')} {text.LastIndexOf("e", 5)} {text.LastIndexOf("")} {text.IndexOfAny(new[] { 'w', 't' })}");
Console.WriteLine($"{text.StartsWith("one")} {text.EndsWith(' ')} {text.EndsWith("one, two,,three  ")} {text.Contains(",,")}");
Console.WriteLine($"[{text.Trim()}] [{text.Trim('o', ' ')}] [{text.TrimEnd()}] [{"7".PadLeft(3, '0')}] [{"7".PadRight(3)}] {text.ToUpper()}");
Console.WriteLine($"{text.Replace(",", "")} {text.Replace('o', '0')} {text.Remove(3)} {text.Remove(0, 5)} {text.Insert(3, "!")} {"aaa".Replace("aa", "b")}");
Console.WriteLine(new string('*', 3) + new string(text.ToCharArray(5, 3)) + string.Concat(1, 'a', null) + string.Concat(text.Reverse()));
Console.WriteLine(string.Join('-', 1, 2.5, "x") + string.Join("", new List<bool> { true }) + string.IsNullOrWhiteSpace(" \t"));
string[] words = { "b", "B", "a", "A", "ab", "Ab", "a b", "a-b", "10", "9", "_x", "", "écrit", "ecrit", "Zoo", "ёж", "еж", "Яна", "иван", "Йон" };
Console.WriteLine(string.Join("|", words.OrderBy(word => word)));
Console.WriteLine($"{"a".CompareTo("B")} {string.Compare("a", "A", true)} {string.CompareOrdinal("a", "D")} {string.CompareOrdinal("ab", "abcd")}"
    + $" {string.Compare(null, "")} {"Иван".Equals("ИВАН", StringComparison.OrdinalIgnoreCase)} {"a".Equals('a')}");
foreach (char letter in "aZ5 _+$,жЖ½\n")
{
    Console.WriteLine($"{char.IsLetter(letter)} {char.IsDigit(letter)} {char.IsNumber(letter)} {char.IsUpper(letter)} {char.IsWhiteSpace(letter)}"
        + $" {char.IsPunctuation(letter)} {char.IsSymbol(letter)} {(int)char.ToUpper(letter)} {(int)char.ToLower(letter)} {letter.CompareTo('a')}");
}
Console.WriteLine(System.Globalization.CultureInfo.InvariantCulture.TextInfo.ToTitleCase("the USA isn't mcDonald's, o'NEIL 2nd"));
foreach (int index in new[] { -1, 3, 4 })
{
    Show(() => "abc".Substring(index));
    Show(() => "abc".Substring(1, index));
    Show(() => "abc".Remove(index));
    Show(() => "abc".Remove(1, index));
    Show(() => "abc".Insert(index, "x"));
    Show(() => "abc".IndexOf('a', index));
    Show(() => "abc".LastIndexOf("a", index));
    Show(() => new string('x', index).PadLeft(index));
}
Show(() => "abc".Replace("", "x"));
Show(() => "abc".Contains(null));

static string Parts(string[] parts) => parts.Length + "<" + string.Join("|", parts) + ">";

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
