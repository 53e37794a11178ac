// The constructor sorts, which is not stable, and keeps the first of each run of equal items.
var byTens = Comparer<int>.Create((x, y) => x / 10 - y / 10);
Console.WriteLine(string.Join(" ", new SortedSet<int>(new[] { 21, 22, 11 }, byTens)));
var set = new SortedSet<int>(Enumerable.Range(0, 40).Select(n => n * 17 % 41), byTens);
Console.WriteLine($"{string.Join(" ", set)} {set.Count} {set.Add(5)} {set.Add(55)} {set.Max}");
Console.WriteLine(string.Join(" ", new SortedSet<int>(new[] { 5, 2, 5 }, Comparer<int>.Create((x, y) => x ^ y))));
Console.WriteLine(string.Join(" ", new SortedSet<string>(new[] { "b", "a", "b" })) + new SortedSet<char>("").Count);
