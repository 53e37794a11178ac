static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (ArgumentNullException e) { Console.WriteLine(e.ParamName); }
}

int[] empty = { };
Func<int, int> nothing = null, twice = x => 2 * x;
Try(() => empty.Count(null));
Try(() => empty.Select(nothing));
Try(() => empty.OrderBy(twice).ThenBy(nothing));
Try(() => empty.ToDictionary(twice, nothing));
Try(() => empty.Aggregate(0, null));
Try(() => Array.FindIndex(empty, 0, 0, null));
Try(() => new List<int>().Sort((Comparison<int>)null));
Try(() => new List<Func<int, int>>().Add(nothing));
Console.WriteLine(new[] { 1, 2 }.Sum(twice));
