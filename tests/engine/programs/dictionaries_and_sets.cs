static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

var ages = new Dictionary<string, int> { ["a"] = 1, ["b"] = 2, ["c"] = 3, ["d"] = 4 };
ages.Remove("a"); ages.Remove("c"); ages["x"] = 5; ages["y"] = 6; ages.Add("z", 7); ages["b"]++;
Show(ages); Show(ages.Keys); Show(ages.Values);
Console.WriteLine($"{ages.TryAdd("b", 0)} {ages.TryGetValue("q", out int missing)} {missing} {ages.ContainsValue(7)} {ages.GetValueOrDefault("q", -1)} {ages.Keys.Count}");
Console.WriteLine($"{ages.Remove("d", out int taken)} {taken} {ages.FirstOrDefault(p => p.Value > 99)} {ages} {ages.Keys}");
foreach (var (name, age) in ages) ages[name] = age * 2;
foreach (var name in ages.Keys) if (name == "x") ages.Remove(name);
Show(ages);
Try(() => { foreach (var pair in ages) ages[pair.Key + "!"] = 0; });
Try(() => _ = ages["nobody"]);
Try(() => ages.Add("b", 1));
Try(() => ages.ContainsKey(null));
var large = new Dictionary<int, int>();
for (int i = 0; i < 300; i++) { large[i * 37 % 101] = i; if (i % 3 == 0) large.Remove(i * 11 % 101); }
Show(large.Keys); large.Clear(); large[1] = 1; Show(large);
var caseless = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase) { ["Key"] = 1 }; caseless["KEY"]++; Show(caseless);
var cells = new Dictionary<(int, int), double> { [(1, 2)] = 0.5 }; cells[(1, 2)] *= 3; Show(cells);
Show(new HashSet<decimal> { 1.0m, 1.00m, 2m }); Show(new HashSet<double> { 0.0, -0.0, double.NaN, double.NaN });

var sorted = new SortedDictionary<string, int> { ["b"] = 1, ["B"] = 2, ["a"] = 3, ["C"] = 4 };
sorted.Remove("b"); Show(sorted); Console.WriteLine(sorted.Keys.Last() + sorted.Values.Sum());
Try(() => sorted.Add("a", 9));
Try(() => { foreach (var key in sorted.Keys) sorted[key]++; });
var table = new SortedList<int, char>(Comparer<int>.Create((x, y) => y - x)) { { 1, 'a' }, { 3, 'c' }, { 2, 'b' } };
Console.WriteLine($"{table.Keys[0]} {table.Values[2]} {table.IndexOfKey(2)} {table.IndexOfValue('z')}");
table.RemoveAt(0); Show(table);
Try(() => table.Add(1, 'x'));

var set = new HashSet<int> { 1, 2, 3, 4, 5, 6 };
Console.WriteLine($"{set.Add(1)} {set.Remove(2)} {set.RemoveWhere(x => x > 4)}");
set.UnionWith(new[] { 7, 8, 9, 10 }); Show(set);
set.IntersectWith(new[] { 10, 1, 3, 7, 9 }); set.Add(11); Show(set);
set.SymmetricExceptWith(new[] { 1, 12, 12, 3, 13 }); set.Add(14); Show(set);
set.SymmetricExceptWith(new HashSet<int> { 7, 15 }); set.ExceptWith(new[] { 9 }); Show(set);
var small = new HashSet<int> { 10, 11 };
Console.WriteLine($"{small.IsSubsetOf(set)} {small.IsProperSubsetOf(small)} {set.IsSupersetOf(small)} {set.Overlaps(new[] { 0 })} {small.SetEquals(new[] { 11, 10, 10 })}");
Try(() => { foreach (int x in set) set.Add(x + 100); });
var ordered = new SortedSet<int>(new[] { 5, 1, 9, 1, 3 });
ordered.Remove(9); Console.WriteLine($"{ordered.Min} {ordered.Max} {ordered.Count} {new SortedSet<int>().Max}"); Show(ordered.Reverse());
Try(() => { foreach (int x in ordered) ordered.Remove(x); });
