static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

var list = new List<int> { 5, 3, 8 };
list.Add(1); list.Insert(0, 9); list.AddRange(new[] { 3, 7 }); list.InsertRange(2, list);
Show(list);
Console.WriteLine($"{list.Count} {list.Capacity} {list.IndexOf(3)} {list.IndexOf(3, 5)} {list.LastIndexOf(3)} {list.LastIndexOf(3, 5)}");
Console.WriteLine($"{list.Remove(3)} {list.Remove(42)} {list.RemoveAll(x => x == 9)} {list.Contains(8)}");
list.RemoveAt(1); list.RemoveRange(0, 2); list.Reverse(); list.Reverse(1, 3); Show(list);
Console.WriteLine($"{list.Find(x => x > 7)} {list.Find(x => x > 70)} {list.FindLast(x => x < 4)} {list.FindIndex(x => x == 1)} {list.FindLastIndex(x => x == 1)}");
Console.WriteLine($"{list.Exists(x => x == 7)} {list.TrueForAll(x => x > 1)}");
Show(list.FindAll(x => x % 2 == 1)); Show(list.ConvertAll(x => x * 0.5)); Show(list.GetRange(1, 2));
list.Sort(); Show(list);
Console.WriteLine($"{list.BinarySearch(7)} {list.BinarySearch(2)} {list.BinarySearch(100)}");
list.Sort((a, b) => b - a); list.ForEach(Console.Write); Console.WriteLine();
var target = new int[12]; list.CopyTo(target, 1); Show(target);
Console.WriteLine(list);
var growing = new List<string>();
for (int i = 0; i < 10; i++) { Console.Write(growing.Capacity + " "); growing.Add("x"); }
Console.WriteLine(new List<int>(3).Capacity + " " + new List<int>(new[] { 1, 2, 3, 4, 5 }).Capacity);
Try(() => _ = list[-1]);
Try(() => list[list.Count] = 0);
Try(() => list.Insert(99, 0));
Try(() => list.InsertRange(99, list));
Try(() => list.RemoveAt(99));
Try(() => list.RemoveRange(1, 99));
Try(() => list.RemoveRange(-1, 1));
Try(() => list.GetRange(0, -1));
Try(() => list.IndexOf(1, 99));
Try(() => list.CopyTo(new int[1]));
Try(() => new List<int>(-1));
Try(() => list.AddRange(null));
Try(() => { foreach (var x in list) list.Add(x); });
Try(() => { foreach (var x in list) list[0] = x; });
Try(() => { foreach (var x in list) list.Remove(-5); });
Try(() => { foreach (var x in list) list.Sort(); });
Try(() => list.ForEach(x => list.Remove(x)));
Try(() => list.AddRange(list.Where(x => x > 0)));
Try(() => new List<object> { new object(), new object() }.Sort());
IList<int> fixedSize = new[] { 1, 2 };
fixedSize[0] = 4; Show(fixedSize);
Try(() => fixedSize.Add(3));
IList<int> readOnly = list.AsReadOnly();
Try(() => readOnly.Add(3));
list.Clear(); Console.WriteLine(readOnly.Count);
