class Program
{
    static int early = late + 1;
    static int late = 5;
    const long Large = 1 << 20;

    static void Main()
    {
        Console.WriteLine($"{early} {late} {Large * Large}");
        Console.WriteLine("before");
        Console.WriteLine(Settings.Size + " " + Settings.Size);
        Console.WriteLine($"{new Box<double>().Item} {new Box<string>().Item == null}");

        byte octet = 1;
        uint natural = 1;
        Console.WriteLine(string.Join(" ", Pick(octet), Pick('c'), Pick(natural), Pick(1f), Pick(1m), Pick("s"), Pick(1, 2), Pick(), Pick(1UL)));
        Console.WriteLine(Greet("a") + Greet("b", 2) + Greet(times: 3, name: "c"));
        Console.WriteLine(Larger(3, 4.5) + " " + Larger("pear", "apple") + " " + 21.Doubled());

        Metres length = 3;
        length += 2.5;
        Console.WriteLine((int)length + " " + (length > 5));
        Console.WriteLine($"{Day.Tuesday + 1} {Day.Friday - Day.Monday} {(Day)9} {(int)default(Day)} {Day.Monday < Day.Friday}");
    }

    static string Pick(int value) => "int";
    static string Pick(long value) => "long";
    static string Pick(double value) => "double";
    static string Pick(object value) => "object";
    static string Pick(params int[] values) => "params" + values.Length;
    static string Greet(string name, int times = 1) => name + times;
    static T Larger<T>(T one, T other) where T : IComparable<T> => one.CompareTo(other) > 0 ? one : other;
}

static class Settings
{
    public static readonly int Size = 3;
    static Settings() { Console.WriteLine("first use"); Size *= 2; }
    public static int Doubled(this int value) => value * 2;
}

class Box<T>
{
    public T Item;
}

readonly struct Metres
{
    readonly double value;
    Metres(double value) => this.value = value;
    public static implicit operator Metres(double value) => new Metres(value);
    public static explicit operator int(Metres metres) => (int)metres.value;
    public static Metres operator +(Metres one, Metres other) => one.value + other.value;
    public static bool operator >(Metres one, Metres other) => one.value > other.value;
    public static bool operator <(Metres one, Metres other) => other > one;
}

enum Day { Monday = 1, Tuesday, Wednesday, Friday = 5 }
