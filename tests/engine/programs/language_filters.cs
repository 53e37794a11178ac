// A filter runs before the finally blocks between it and the throw.
try { try { Fail("a"); } finally { Say("finally"); } }
catch (Exception e) when (Says("filter " + e.Message, true)) { Say("caught"); }
Console.WriteLine();

// Each side sees what the other did to a local.
int stage = 0;
try { try { stage = 1; Fail("b"); } finally { Say("finally sees " + stage); stage = 10; } }
catch (Exception e) when (stage++ == 1 && e.Message is { Length: var length }) { Say($"caught {stage} {length}"); }
Console.WriteLine();

// All filters come first, each once, and the frames below them keep their values.
try { Descend(3); } catch (Exception e) when (Says("top " + Sum(20), true)) { Say(e.Message); }
Console.WriteLine();

// A nearer clause without a filter ends the search.
try
{
    try { using (new Resource("r")) Fail("c"); }
    catch (FormatException) when (Says("wrong type", true)) { }
    catch (InvalidOperationException) { Say("near"); throw; }
    finally { Say("between"); }
}
catch when (Says("far", true)) { Say("caught"); }
Console.WriteLine();

// A filter that throws is false. Its own finally blocks run, and no outer filter sees its exception.
try
{
    try { try { Fail("d"); } finally { Say("finally"); } }
    catch when (Throws()) { Say("wrong"); }
}
catch (Exception e) when (Says("outer " + e.Message, true)) { Say("caught " + e.Message); }
Console.WriteLine();

// A finally block that throws starts a new search.
try
{
    try { try { Fail("first"); } finally { Fail("second"); } }
    catch (Exception e) when (Says("inner " + e.Message, e.Message == "first")) { Say("wrong"); }
}
catch (Exception e) when (Says("outer " + e.Message, true)) { Say("caught " + e.Message); }
Console.WriteLine();

// An exception keeps its destination while a finally block starts and abandons others.
try
{
    try { Fail("kept"); }
    finally
    {
        try { try { Fail("abandoned"); } finally { throw new FormatException(); } }
        catch (FormatException) { Say("swallowed"); }
    }
}
catch (Exception e) when (Says("one " + e.Message, e.Message == "abandoned")) { Say("wrong"); }
catch (Exception e) when (Says("two " + e.Message, true)) { Say("caught " + e.Message); }
Console.WriteLine();

// The search passes through the library and through iterators.
try { Numbers().Select(n => { try { return 1 / n; } finally { Say("lambda " + n); } }).ToList(); }
catch (DivideByZeroException) when (Says("filter", true)) { Say("caught"); }
try { foreach (int n in Filtering()) Say("got " + n); }
catch (Exception e) when (Says("consumer " + e.Message, true)) { Say("caught"); }
Console.WriteLine();

// Sorting and searching catch what a comparer throws, so the filter sees only their own exception.
var comparer = Comparer<int>.Create((x, y) => { try { Fail("e"); return 0; } finally { Say("comparer"); } });
try { Array.Sort(new[] { 2, 1 }, comparer); } catch (Exception e) when (Says(e.Message, true)) { }
try { Array.BinarySearch(new[] { 1 }, 1, comparer); } catch (Exception e) when (Says(e.Message, true)) { }
Console.WriteLine();

// A filter may capture its exception, and handle others of its own.
Func<string> later = null;
try { try { Fail("f"); } finally { Say("finally " + later()); } }
catch (Exception e) when ((later = () => e.Message) != null && Handles()) { Say("caught " + e.Message); }
Console.WriteLine();

static void Say(string text) => Console.Write(text + "; ");
static bool Says(string text, bool answer) { Say(text); return answer; }
static void Fail(string message) => throw new InvalidOperationException(message);
static int Sum(int n) => n == 0 ? 0 : n + Sum(n - 1);
static bool Throws() { try { Fail("in filter"); return true; } finally { Say("filter's finally"); } }
static IEnumerable<int> Numbers() { yield return 1; yield return 0; }

static bool Handles()
{
    try { try { Fail("own"); } finally { Say("own finally"); } }
    catch when (Says("own filter", true)) { return true; }
    return false;
}

static void Descend(int depth)
{
    int square = depth * depth;
    try { if (depth == 0) Fail("bottom"); else Descend(depth - 1); }
    catch when (Says($"filter {depth} {Sum(square++)}", false)) { Say("wrong"); }
    finally { Say($"finally {depth} {square}"); }
}

static IEnumerable<int> Filtering()
{
    int seen = 0;
    try { try { Fail("g"); } finally { Say("iterator " + seen); } } catch when (++seen > 0) { }
    yield return seen;
    try { Fail("h"); } catch when (Says("declined", false)) { } finally { Say("left"); }
}

class Resource : IDisposable
{
    readonly string name;
    public Resource(string name) => this.name = name;
    public void Dispose() => Console.Write("closed " + name + "; ");
}
