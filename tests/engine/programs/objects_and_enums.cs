static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

Console.WriteLine($"{Suit.Hearts} {(Suit)7} {(int)Suit.Spades} {Suit.Clubs.ToString("D")} {Suit.Clubs.CompareTo(Suit.Spades)} {default(Suit)}");
Console.WriteLine($"{Enum.Parse<Suit>("hearts", true)} {(Suit)Enum.Parse(typeof(Suit), " 10 ")} {Enum.TryParse("Cups", out Suit suit)} {suit} {Enum.IsDefined(typeof(Suit), 2)}");
Show(Enum.GetNames(typeof(Suit))); Show(Enum.GetValues<Suit>()); Show((Suit[])Enum.GetValues(typeof(Suit)));
Try(() => Enum.Parse<Suit>("Cups"));
Console.WriteLine(StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

Console.WriteLine($"{(1, "a", 2.5)} {Tuple.Create(1, (string)null)} {new KeyValuePair<char, bool>('k', true)} {new { A = 1, B = "b" }}");
Console.WriteLine($"{(1, 2).Equals((1, 2))} {Tuple.Create(1, 2).Equals(Tuple.Create(1, 2))} {new { A = 1 }.Equals(new { A = 1 })} {Equals(1, 1L)} {Equals(null, null)}");
Show(new[] { (2, "a"), (1, "b"), (1, "a") }.OrderBy(pair => pair));
Console.WriteLine($"{5.GetHashCode()} {'a'.GetHashCode()} {true.GetHashCode()} {(-2L).GetHashCode()} {1.5.GetHashCode()}");
Console.WriteLine($"{1.GetType()} {"".GetType().Name} {new int[0][].GetType()} {typeof(List<int>).Name} {2.0.GetType() == typeof(double)} {new object()}");

var points = new HashSet<Point> { new Point { X = 1 }, new Point { X = 1 }, default };
var cards = new List<Card> { new Card(3), new Card(1), new Card(3) };
cards.Sort(); Show(cards); Show(cards.Distinct());
Console.WriteLine($"{points.Count} {points.First()} {cards.Contains(new Card(1))} {cards.Max()} {ReferenceEquals(cards[1], cards[2])}");
Show(new SortedSet<Card>(cards, new Backwards()));
Console.WriteLine(new Hand().Sum() + " " + string.Join("", new Hand()));

var counters = new List<Func<int>>();
for (int i = 0; i < 2; i++) { int own = i * 10; counters.Add(() => ++own + i); }
Console.WriteLine($"{counters[0]()} {counters[0]()} {counters[1]()}");
void Swap(ref int a, ref int b) => (a, b) = (b, a);
int[] pair = { 1, 2 }; int single = 3;
Swap(ref pair[1], ref single); Swap(ref pair[0], ref cards[0].Rank); Console.WriteLine($"{pair[0]} {pair[1]} {single}");

enum Suit { Spades = 10, Clubs = 1, Hearts }

struct Point { public int X; }

class Card : IComparable<Card>
{
    public int Rank;
    public Card(int rank) { Rank = rank; }
    public int CompareTo(Card other) => Rank - other.Rank;
    public override bool Equals(object other) => other is Card card && card.Rank == Rank;
    public override int GetHashCode() => HashCode.Combine(Rank, "card");
    public override string ToString() => base.ToString() + Rank;
}

class Backwards : IComparer<Card>
{
    public int Compare(Card x, Card y) => y.CompareTo(x);
}

class Hand : IEnumerable<int>
{
    public IEnumerator<int> GetEnumerator() { yield return 4; yield return 5; }
    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
