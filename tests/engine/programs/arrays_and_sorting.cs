static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

int[] a = { 4, 1, 3, 1, 9 };
Array.Sort(a, 1, 3); Show(a); Array.Reverse(a); Show(a); Array.Sort(a); Show(a);
Console.WriteLine($"{Array.IndexOf(a, 1)} {Array.LastIndexOf(a, 1)} {Array.IndexOf(a, 1L)} {Array.BinarySearch(a, 5)} {Array.FindIndex(a, x => x > 3)}");
Array.Resize(ref a, 7); Show(a); Array.Copy(a, 0, a, 2, 4); Show(a); Array.Clear(a, 1, 2); Array.Fill(a, 6, 5, 2); Show(a);
var copy = (int[])a.Clone(); copy[0] = 100; Console.WriteLine(a[0] + " " + copy + " " + a.Equals(copy));
Show(Array.ConvertAll("1 2 3".Split(), int.Parse)); Show(a[1..^2]);
var grid = new int[,] { { 1, 2, 3 }, { 4, 5, 6 } };
grid[1, 2] += grid[0, 1];
Console.WriteLine($"{grid.Rank} {grid.Length} {grid.GetLength(1)} {grid.GetUpperBound(0)} {grid}");
foreach (int cell in grid) Console.Write(cell);
var cube = new char[2, 3, 4]; cube[1, 2, 3] = 'x'; Console.WriteLine(cube.Cast<char>().ToList().IndexOf('x'));
int minus = -1;
Try(() => _ = grid[0, 3]);
Try(() => _ = grid[2, 0]);
Try(() => _ = grid[1, minus]);
Try(() => grid.GetLength(2));
Try(() => _ = new int[minus]);
Try(() => Array.Copy(a, copy, 8));
Try(() => Array.Sort(a, 5, 5));
Try(() => Array.Clear(a, 5, 5));
Try(() => _ = a[3..1]);
Try(() => Array.Sort((int[])null));
double[] reals = { 2.5, double.NaN, -1, double.NegativeInfinity }; Array.Sort(reals); Show(reals);
string[] words = { "b", "A", null, "a", "B" }; Array.Sort(words); Show(words);
Array.Sort(words, StringComparer.Ordinal); Show(words);

// The sort is not stable, so the order of ties shows every swap.
foreach (int size in new[] { 2, 3, 7, 16, 17, 40, 150 })
{
    int[] items = Enumerable.Range(0, size).ToArray(), keys = items.Select(i => i * i * 7 % 5).ToArray();
    int comparisons = 0;
    Array.Sort(items, (x, y) => { comparisons++; return keys[x] - keys[y]; });
    Console.Write(comparisons + ": "); Show(items);
    Array.Sort(keys, items); Show(items);
}

// An adversary that decides the order as late as it can drives the sort to its heap.
int[] rank = new int[200], order = Enumerable.Range(0, 200).ToArray();
int solid = 0, candidate = 0, asked = 0;
Array.Fill(rank, 999);
Array.Sort(order, (x, y) =>
{
    asked++;
    if (rank[x] == 999 && rank[y] == 999) rank[x == candidate ? x : y] = solid++;
    if (rank[x] == 999) candidate = x; else if (rank[y] == 999) candidate = y;
    return rank[x] - rank[y];
});
Console.WriteLine(asked); Show(order);
try { Array.Sort(order, (x, y) => -1); } catch (Exception e) { Console.WriteLine(e.GetType().Name); }
try { Array.Sort(a, (x, y) => x / (y - y)); } catch (Exception e) { Console.WriteLine(e.Message + e.InnerException.Message); }
