static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

int Returns()
{
    int x = 1;
    try { try { return x; } finally { x = 2; Console.Write("inner "); } }
    finally { Console.Write($"outer{x} "); }
}
Console.WriteLine(Returns());
for (int i = 0; i < 4; i++)
{
    try { if (i == 1) continue; if (i == 3) break; Console.Write(10 / i); }
    catch (ArithmeticException e) when (i == 0) { Console.Write(e.Message); continue; }
    finally { Console.Write($"[{i}]"); }
}
Console.WriteLine();
int Deep(int depth) => depth == 0 ? throw new ShopException("empty", 7) : 1 + Deep(depth - 1);
try { try { new[] { 30 }.Select(Deep).ToList(); } catch (FormatException) { Console.Write("wrong"); } finally { Console.Write("unwound "); } }
catch (ShopException e) when (e.Code == 8) { Console.WriteLine("wrong"); }
catch (InvalidOperationException e) { Console.WriteLine(e.Message + (e is ShopException)); }
Try(() => { try { throw new Exception("first"); } finally { throw new Exception("second"); } });
Try(() => { try { int.Parse("x"); } catch (Exception e) { throw new ApplicationException(e.GetType().FullName, e); } });
Try(() => { try { throw new NotImplementedException(); } catch { Console.Write("again "); throw; } });
Try(() => throw new Exception());
Try(() => throw new QuietException());
Try(() => throw new ArgumentException("Bad age.", "age"));
Try(() => throw new ArgumentNullException("name"));
Try(() => throw new ArgumentOutOfRangeException("Not a message."));
Try(() => throw new ArgumentOutOfRangeException("size", 3, "Too small."));
Try(() => throw null);
Try(() => _ = (string)(object)1);
Try(() => _ = (long)(object)1);
Try(() => _ = (int)(object)null);
Try(() => { int? nothing = null; _ = nothing.Value; });
Try(() => { Func<int> nothing = null; nothing(); });
Console.WriteLine(new ArgumentException("Bad.", "age").ParamName);

class ShopException : InvalidOperationException
{
    public int Code { get; }
    public ShopException(string message, int code) : base(message) { Code = code; }
}

class QuietException : Exception { }
