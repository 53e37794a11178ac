using System.Text;

var builder = new StringBuilder("ab");
builder.Append(1).Append(' ').Append(2.5).Append(true).Append('x', 2).Append(new[] { 'y', 'z' }).Append("hello", 1, 2).AppendLine();
builder.AppendFormat("{0,3}|{1:F1}", 7, 0.25).AppendJoin(", ", new[] { 1, 2 }).Insert(0, 9).Insert(1, "-", 2).Remove(3, 1);
builder.Replace("x", "XY").Replace('b', 'B').Replace("2", "", 0, 9);
builder[0] = '8';
builder.Length--;
Console.WriteLine($"{builder} {builder.Length} {builder[1]} {builder.ToString(1, 3)}");
Console.WriteLine($"{builder.Clear().Append("a").Append(builder).Equals(new StringBuilder("aa"))} {builder.Equals("aa")}");
Show(() => builder[5]);
Show(() => builder[5] = 'a');
Show(() => builder.Remove(1, 5));
Show(() => builder.Remove(-1, 1));
Show(() => builder.Insert(5, "a"));
Show(() => builder.Append('a', -1));
Show(() => builder.Length = -1);
Show(() => builder.Capacity = 1);
Show(() => builder.Capacity = 100);
Show(() => builder.Append(new char[1], 3, 0));
Show(() => builder.ToString(1, 5));
Show(() => builder.Replace("", "a"));

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
