class Program
{
    const int Base = Step * 5, Step = 2;
    static int calls;
    static readonly List<string> Log = new() { "start" };

    static string Pick(int value) => "int";
    static string Pick(long value) => "long";
    static string Pick(double value) => "double";
    static string Pick(object value) => "object";
    static string Pick(string value) => "string";
    static string Pick(params int[] values) => "params" + values.Length;
    static string Pad(string text, int width = Base, char with = '.', double? scale = null) => text.PadLeft(width, with) + scale;
    static int Next() => ++calls;

    static bool Halve(int value, out int half, ref int odd)
    {
        half = value / 2;
        odd += value % 2;
        return half > 0;
    }

    static IEnumerable<int> Countdown(int from)
    {
        Log.Add("counting");
        while (true)
        {
            if (from == 0) yield break;
            yield return from--;
        }
    }

    static void Main()
    {
        Console.WriteLine(string.Join(" ", Pick('a'), Pick(1u), Pick(1f), Pick(1m), Pick("s"), Pick(), Pick(1, 2), Pick((byte)1), Pick(1ul)));
        Console.WriteLine(Pad("a") + Pad("b", 3) + Pad(with: '-', text: "c") + Pad(width: Next() + 2, text: "d" + Next(), scale: 2));
        int odd = 0, value = 13;
        while (Halve(value, out value, ref odd)) Console.Write(value + " ");
        var counted = Countdown(3);
        Log.Add("made");
        Console.WriteLine(odd + string.Join("", counted) + string.Join(",", Log));

        var actions = new List<Func<int>>();
        for (int i = 0; i < 3; i++) { int own = i; actions.Add(() => i * 10 + own++); }
        foreach (int n in new[] { 7, 8 }) actions.Add(() => n);
        Console.WriteLine(string.Join(" ", actions.Concat(actions).Select(action => action())));
        int total = 0;
        bool IsEven(int n) { total++; return n == 0 || IsOdd(n - 1); }
        bool IsOdd(int n) => n != 0 && IsEven(n - 1);
        Func<int, Func<int, int>> adder = left => right => left + right + total;
        Console.WriteLine($"{IsEven(6)} {new[] { 1, 2, 3 }.Count(IsOdd)} {adder(1)(2)}");
        var square = (int n) => n * n;
        Func<string, bool> within = "a text".Contains;
        Action<string> say = Console.WriteLine;
        say(square(4) + " " + within("ex") + new[] { "1", "2" }.Sum(int.Parse) + new[] { 1, 2 }.Sum(n => n / 2.0) + new[] { 1, 2 }.Max(n => n * 2L));
        Console.WriteLine("before");
        Console.WriteLine(Late.Value + Late.Value);
        using (var resource = new Resource("one")) { using var inner = new Resource("two"); Console.WriteLine("inside"); }
        try { checked { value = int.MaxValue; value++; } } catch (OverflowException) { Console.WriteLine(unchecked(value + 1)); }
    }
}

static class Late
{
    public static readonly int Value = 2;
    static Late() { Console.WriteLine("late"); Value++; }
}

class Resource : IDisposable
{
    readonly string name;
    public Resource(string name) => this.name = name;
    public void Dispose() => Console.WriteLine("closing " + name);
}
