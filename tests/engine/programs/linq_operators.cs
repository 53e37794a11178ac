static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

int[] n = { 5, 3, 8, 3, 1, 8 };
string[] words = { "pear", "fig", "plum", "Apple", "kiwi" };
Show(n.Where((x, i) => i % 2 == 0).Select((x, i) => x * i)); Show(n.Skip(1).Take(3).Skip(1)); Show(n.Take(-1)); Show(n.Skip(-1));
Show(n.SkipWhile(x => x > 3)); Show(n.TakeWhile(x => x < 8)); Show(n.TakeLast(2)); Show(n.SkipLast(4));
Show(n.Distinct()); Show(n.Union(new[] { 2, 1 })); Show(n.Except(new[] { 3 })); Show(n.Intersect(new[] { 8, 5 }));
Show(n.Concat(n).Append(0).Prepend(-1).Reverse()); Show(n.Zip(words, (x, w) => w + x)); Show(n.Zip(words).Select(p => p.Second + p.First)); Show(n.Chunk(4).Select(c => c.Length));
Show(words.SelectMany(w => w.Take(2))); Show(words.Take(2).SelectMany(w => w, (w, c) => $"{c}{w.Length}"));
Show(words.OrderBy(w => w.Length).ThenByDescending(w => w)); Show(words.OrderByDescending(w => w.Length)); Show(words.Order(StringComparer.Ordinal));
Show(words.GroupBy(w => w.Length).Select(g => $"{g.Key}={g.Count()}{g.First()}"));
Show(words.GroupBy(w => w[0], w => w.Length, (key, lengths) => key + ":" + lengths.Sum()));
Show(n.Join(words, x => x, w => w.Length, (x, w) => w)); Show(n.GroupJoin(words, x => x, w => w.Length, (x, ws) => ws.Count()));
Show(words.ToDictionary(w => w, w => w.Length)); Show(words.DistinctBy(w => w.Length)); Show(n.CountBy(x => x));
var lookup = words.ToLookup(w => w.Length); Console.WriteLine($"{lookup.Count} {lookup[4].Count()} {lookup[9].Count()} {lookup.Contains(3)}");
Show(Enumerable.Range(-2, 4)); Show(Enumerable.Repeat("ab", 2)); Show(Enumerable.Empty<int>().DefaultIfEmpty());
Show(new object[] { 1, "two", 3.0, null, 4 }.OfType<int>()); Show(words.Select(w => new { w, w.Length }).Take(2));
Console.WriteLine($"{n.Sum()} {n.Average()} {n.Min()} {n.Max(x => -x)} {words.Max()} {words.MinBy(w => w.Length)} {words.MaxBy(w => w.Length)}");
Console.WriteLine($"{n.Sum(x => x * 0.1)} {n.Average(x => x * 1.5m)} {n.Sum(x => x / 3f)} {n.Sum(x => (long)x << 32)} {"abc".Sum(c => c)} {"abc".Max()}");
Console.WriteLine($"{n.Aggregate((a, b) => a * b)} {n.Aggregate("", (s, x) => x + s, s => s.Length)} {n.Count(x => x == 3)} {n.LongCount()}");
Console.WriteLine($"{n.First(x => x > 5)} {n.Last(x => x < 4)} {n.FirstOrDefault(x => x > 50)} {n.LastOrDefault(x => x > 50, -1)} {n.Single(x => x == 1)} {n.ElementAtOrDefault(9)}");
Console.WriteLine($"{n.Any()} {n.All(x => x > 1)} {n.Contains(8)} {n.SequenceEqual(n.ToList())} {n.SequenceEqual(n.Take(5))} {new string[0].Max() == null}");
int[] empty = { };
Try(() => empty.First());
Try(() => n.Last(x => x > 50));
Try(() => n.Single());
Try(() => n.SingleOrDefault(x => x == 3));
Try(() => empty.Max());
Try(() => empty.Average());
Try(() => n.ElementAt(6));
Try(() => n.ToDictionary(x => x));
Try(() => new[] { int.MaxValue, 1 }.Sum());
Try(() => Enumerable.Range(0, -1));
Try(() => n.Cast<string>().ToList());
Try(() => ((int[])null).Select(x => x));
Try(() => words.OrderBy(w => w.ToCharArray()).ToList());
Console.WriteLine("abc".Reverse()); Console.WriteLine(n.Select(x => x * 0.5)); Console.WriteLine(n.ToList().Where(x => x > 0));
Console.WriteLine("abc".Select(c => c)); Console.WriteLine(n.Distinct()); Console.WriteLine(words.OrderBy(w => w.Length));
Console.WriteLine(n.Take(2)); Console.WriteLine("abc".Skip(1));
