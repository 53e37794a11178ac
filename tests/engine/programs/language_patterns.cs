object[] things = { 0, 7, -3, 7L, 2.5, double.NaN, 'x', "", "word", null, true, new[] { 1, 2 }, Suit.Hearts, new Card(Suit.Spades, 12) };
foreach (object thing in things) Console.Write(Describe(thing) + "; ");
Console.WriteLine();

for (int n = 0; n < 7; n++)
{
    switch (n)
    {
        default: Console.Write("other "); break;
        case 0:
        case 1: Console.Write("low "); goto case 5;
        case int even when even % 2 == 0: Console.Write("even" + even + " "); continue;
        case 5: Console.Write("five "); break;
        case > 2 and < 4: goto default;
    }
    Console.Write("| ");
}
Console.WriteLine();

foreach (int n in new[] { 3, 5, 15, 7 })
    Console.Write((n % 3, n % 5) switch { (0, 0) => "both ", (0, _) => "three ", (_, 0) => "five ", var (a, b) => $"{a}{b} " });
Console.WriteLine();

int? none = null, some = 4;
Console.WriteLine($"{none is null} {some is int} {none is not > 0} {some is 4 or 5} {none > 0} {none <= 0} {none + 1 ?? -1} {some * 2}");
if (things[8] is not string text) return;
Console.WriteLine($"{text is { Length: > 3 and var length } && length % 2 == 0} {text[0] is >= 'a' and <= 'z' or '_'} {text is "word"}");
Console.WriteLine(new Card(Suit.Hearts, 3) with { Rank = 4 } == new Card(Suit.Hearts, 4));
string missing = null;
switch (missing) { case "": Console.WriteLine("empty"); break; case null: Console.WriteLine("null"); break; }
Console.WriteLine(some switch { 1 => "one", 2 => "two" });

static string Describe(object thing) => thing switch
{
    0 => "zero",
    int n and > 0 => "positive " + n,
    int => "negative",
    double.NaN => "not a number",
    long or double => "wide " + thing,
    string { Length: 0 } => "empty",
    string s when s.StartsWith("w") => "w-word",
    null => "null",
    int[] { Length: var count } => count + " items",
    Suit.Hearts => "hearts",
    Card(Suit.Spades, > 10) { Rank: var rank } card => rank + " of " + card,
    not bool => "something",
    _ => "truth",
};

enum Suit { Hearts, Spades }
record Card(Suit Suit, int Rank);
