object[] things = { 0, 7, -2L, 2.5, "", "word", null, 'c', new[] { 1, 2 }, (1, "a"), Day.Sunday, true };
foreach (object thing in things)
{
    Console.Write(thing switch
    {
        null => "null",
        0 => "zero",
        int n when n % 2 == 1 => $"odd {n}",
        long or double => "wide",
        string { Length: 0 } => "empty",
        string text => text.ToUpper(),
        char and (>= 'a' and <= 'z') => "letter",
        int[] { Length: var length } => $"{length} ints",
        Day.Saturday or Day.Sunday => "weekend",
        not bool => "other",
        _ => "bool",
    } + ";");
}
Console.WriteLine();
for (int i = 0; i < 6; i++)
{
    switch (i)
    {
        case 0:
        case 1: Console.Write("small "); goto case 4;
        default: Console.Write("default "); break;
        case 2: continue;
        case 4: Console.Write("four "); break;
        case > 4 when i % 5 == 0: goto default;
    }
    Console.Write((i % 2, i % 3) switch { (0, 0) => "both", (0, _) => "two", (_, 0) => "three", var (a, b) => $"{a}{b}" } + "|");
}
int tries = 0;
again:
if (++tries < 3) goto again;
for (int row = 0; ; row++) for (int column = 0; column < 3; column++) if (row * column == 4) goto found;
found:
int? maybe = tries > 2 ? tries : null;
Console.WriteLine($"{maybe is int and > 2} {maybe is null} {maybe is { } value && value == 3} {double.NaN is double.NaN} {1.5m is > 1 and < 2}");
try { Console.WriteLine(tries switch { 1 => "one" }); } catch (InvalidOperationException e) { Console.WriteLine(e.GetType().Name); }
Day day = Day.Friday;
day++;
Console.WriteLine($"{day} {day + 1} {day - Day.Friday} {(int)day} {(Day)9} {day > Day.Friday} {Day.Friday | Day.Monday} {default(Day)} {Day.Last}");
switch (day.ToString()) { case "Saturday": Console.WriteLine(nameof(Day.Saturday) + nameof(day)); break; case null: break; }

enum Day : byte { Monday = 1, Friday = Monday + 4, Saturday, Sunday, Last = 1 << 5 }
