Console.OutputEncoding = System.Text.Encoding.UTF8;
Console.ForegroundColor = ConsoleColor.Red;
Console.WriteLine(Console.Read());
for (int line = 0; line < 5; line++) Console.WriteLine(Console.ReadLine() ?? "null");
Console.WriteLine(Console.Read());
Console.WriteLine(new[] { 'a', 'b' });
Console.WriteLine(new[] { 1, 2 });
Console.WriteLine("{0} {1}", new[] { "spread", "out" });
Console.WriteLine("{0} stays");
Console.WriteLine("{0}{1}{2}{3}", 1, 'b', null, 4.0);
Console.Write((byte)7 + Environment.NewLine);
Console.Out.WriteLine(1.50m);
Console.Error.WriteLine("not on standard output");
Show(() => Console.ReadKey());
Environment.Exit(0);
Console.WriteLine("not reached");

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
