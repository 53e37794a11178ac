Console.WriteLine(ReturnsBeforeFinally());
for (int i = 0; i < 4; i++)
{
    try
    {
        try
        {
            if (i == 0) continue;
            if (i == 1) throw new InvalidOperationException("one");
            if (i == 2) break;
        }
        finally { Console.Write($"inner{i} "); }
    }
    catch (InvalidOperationException e) { Console.Write(e.Message + " "); continue; }
    finally { Console.Write($"outer{i} "); }
}
Console.WriteLine();

try { throw new Refused("first", 3); }
catch (Refused e) when (Says("filter one", e.Code == 2)) { Console.WriteLine("wrong"); }
catch (Exception e) when (e.InnerException.Message == "") { Console.WriteLine("a filter that throws is false"); }
catch (Exception e) when (Says("filter two", true)) { Console.WriteLine(e.Message + " " + (e is ArgumentException)); }

try
{
    try { throw new FormatException("lost"); }
    finally { Fail(); }
}
catch (Exception e) { Console.WriteLine(e.Message); }

try
{
    try { Fail(); }
    catch (Refused) { Console.Write("again "); throw; }
    catch (Exception) { Console.Write("not by a sibling "); }
}
catch (ArgumentException e)
{
    try { throw new Exception("wrapped", e); }
    catch (Exception outer) { Console.WriteLine(outer.Message + " " + outer.InnerException.Message + " " + (outer.InnerException == e)); }
}

using (var first = new Resource("a"))
using (new Resource("b")) Console.Write("body ");
Console.WriteLine();

try { new[] { 1, 0 }.Select(n => 1 / n).ToList(); } catch (ArithmeticException e) { Console.WriteLine(e.GetType().Name); }
try { throw null; } catch (NullReferenceException) { Console.WriteLine("null thrown"); }
try { goto after; } finally { Console.WriteLine("left by goto"); }
after:
string absent = null;
Console.WriteLine(absent ?? throw new Refused("last", 0));

static int ReturnsBeforeFinally()
{
    int value = 1;
    using var resource = new Resource("c");
    try { return value; }
    finally { value = 2; Console.Write("finally "); }
}

static bool Says(string text, bool answer) { Console.Write(text + " "); return answer; }
static void Fail() => throw new Refused("replaced", 1);

class Refused : ArgumentException
{
    public int Code { get; }
    public Refused(string message, int code) : base(message) => Code = code;
}

class Resource : IDisposable
{
    readonly string name;
    public Resource(string name) => this.name = name;
    public void Dispose() => Console.Write("closed " + name + " ");
}
