// Allocates several times the memory limit, while a few structures of every kind must survive.
var kept = new Dictionary<string, List<int>>();
var chain = new LinkedList<string>();
Func<int> counter = null;
IEnumerable<string> Labels() { for (int i = 0; i < 60000; i++) yield return "label " + i % 50; }
foreach (string label in Labels())
{
    int[] waste = new int[300];
    waste[299] = label.Length;
    if (!kept.TryGetValue(label, out var list)) kept[label] = list = new List<int>();
    list.Add(waste[299]);
    chain.AddLast(label + "!");
    if (chain.Count > 3) chain.RemoveFirst();
    counter ??= () => waste[299]++;
    counter();
}
Console.WriteLine($"{kept.Count} {kept.Values.Sum(list => list.Sum())} {string.Join(",", chain)} {counter()}");
