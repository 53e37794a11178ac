using System.Collections;

var numbers = new Bag<int> { 3, 1, 2 };
var words = new Bag<string> { "b", "a" };
numbers[0] += 4;
Console.WriteLine(string.Join(",", numbers) + string.Join(",", words.Map(word => word + "!")) + numbers.Map(n => n / 2.0).Sum());
Console.WriteLine($"{numbers.Largest()} {words.Largest()} {numbers.FirstOr()} {new Bag<string>().FirstOr() == null} {new Bag<int>().FirstOr()}");
int one = 1, two = 2;
Tools.Swap(ref one, ref two);
Console.WriteLine($"{one}{two} {Tools.Make<List<int>>().Count} {Tools.Make<int>()} {Tools.Make<Bag<char>>().Count()} {Tools.Name(1.5)} {Tools.Name(words)}");
T Twice<T>(T value, Func<T, T> step) { one++; return step(step(value)); }
Console.WriteLine(Twice(3, n => n * n) + Twice("a", s => s + s) + one);
Box<int> box = new Labelled(4);
Console.WriteLine(box.Show() + new Box<(int, string)>((1, "x")).Show() + (box is Labelled) + (words is IEnumerable<object>));
Change<int, string> stars = n => new string('*', n);
Console.WriteLine(stars(3) + stars.Invoke(1) + "abc".Repeated(2));

delegate TTo Change<TFrom, TTo>(TFrom value);

class Bag<T> : IEnumerable<T>
{
    class Node { public T Value; public Node Next; }
    Node first, last;

    public T this[int index] { get => At(index).Value; set => At(index).Value = value; }
    public void Add(T value) => last = first == null ? first = new Node { Value = value } : last.Next = new Node { Value = value };
    public T FirstOr(T otherwise = default) => first is null ? otherwise : first.Value;
    Node At(int index) { var node = first; while (index-- > 0) node = node.Next; return node; }

    public Bag<TResult> Map<TResult>(Func<T, TResult> change)
    {
        var result = new Bag<TResult>();
        this.ToList().ForEach(item => result.Add(change(item)));
        return result;
    }

    public IEnumerator<T> GetEnumerator() { for (var node = first; node != null; node = node.Next) yield return node.Value; }
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

class Box<T>
{
    protected readonly T content;
    public Box(T content) => this.content = content;
    public virtual string Show() => $"[{content}]";
}

class Labelled : Box<int>
{
    public Labelled(int content) : base(content) { }
    public override string Show() => base.Show() + (content + 1);
}

static class Tools
{
    public static void Swap<T>(ref T one, ref T other) => (one, other) = (other, one);
    public static T Make<T>() where T : new() => new T();
    public static string Name<T>(T value) => typeof(T).Name + (value is double);
    public static string Repeated(this string text, int times) => string.Concat(Enumerable.Repeat(text, times));
    public static T Largest<T>(this IEnumerable<T> items) where T : IComparable<T> => items.Aggregate((best, item) => item.CompareTo(best) > 0 ? item : best);
}
