static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

int Noisy(int x) { Console.Write($"<{x}>"); return x; }
IEnumerable<int> Naturals() { for (int i = 0; ; i++) yield return Noisy(i); }
IEnumerable<int> Countdown(int from)
{
    if (from == 0) yield break;
    yield return from;
    foreach (int rest in Countdown(from - 1)) yield return rest;
}

var source = new List<int> { 1, 2, 3 };
int limit = 1;
var query = source.Where(x => x > limit).Select(Noisy);
source.Add(4); limit = 2;
Show(query); Show(query);
Show(Naturals().Where(x => x % 2 == 1).Take(2)); Show(Naturals().Take(0)); Show(Naturals().Skip(2).TakeWhile(x => x < 4));
Console.WriteLine(Naturals().First(x => x == 2)); Console.WriteLine(Naturals().Any()); Console.WriteLine(Naturals().Contains(1));
Show(source.Select(Noisy).Skip(2)); Show(source.Select(Noisy).Skip(1).Take(1));
Console.WriteLine(source.Select(Noisy).Last()); Console.WriteLine(source.Select(Noisy).ElementAt(1));
Console.WriteLine(source.Select(Noisy).Count()); Console.WriteLine(source.Select(Noisy).Any());
Show("add 1 2".Split().Select(int.Parse).Skip(1));
Show(source.OrderBy(x => Noisy(-x)).ThenBy(Noisy));
var countdown = Countdown(4); Show(countdown.Zip(countdown.Skip(1), (a, b) => a * b));
var walker = countdown.GetEnumerator();
while (walker.MoveNext()) Console.Write(walker.Current);
Console.WriteLine(walker.MoveNext());
Try(() => { foreach (int x in source.Where(x => x > 1)) source.Remove(x); });
Try(() => { foreach (int x in source.OrderBy(x => x)) source.Remove(x); });
IEnumerable<int> built = new int[0];
for (int i = 0; i < 1000; i++) built = built.Append(i);
Console.WriteLine(built.Sum());
