using System.Text;

int a = 5;
a += a++ + ++a;
int[] cells = { 1, 2, 3 };
int i = 0;
cells[i++] += cells[i++] * 10;
cells[i] = i = 0;
var counts = new Dictionary<string, int> { { "a", 1 } };
counts["a"] += counts["a"]--;
Console.WriteLine($"{a} {string.Join(",", cells)} {counts["a"]} {counts["b"] = 4} {++counts["b"]}");
var builder = new StringBuilder("a");
Console.WriteLine(builder + "-" + builder.Append('b') + $" {builder}-{builder.Append('c')}");
var later = new List<Action>();
var queue = new Queue<int>(cells);
while (queue.TryDequeue(out int next)) later.Add(() => Console.Write(next + " "));
later.ForEach(action => action());
Cell cell = null;
try { cell.Take(Note(1), Note(2)); } catch (NullReferenceException) { Console.WriteLine("null"); }
long far = 1L << 32;
try { cells[far] = 1; } catch (IndexOutOfRangeException) { Console.WriteLine("far"); }
Console.WriteLine(Cell.Pick(1) + " " + Cell.Run(() => 1) + " " + Cell.Run(() => { }) + " " + (a > 0 ? "0" : 1));

static int Note(int value) { Console.Write(value + " "); return value; }

class Cell
{
    public void Take(int one, int other) { }
    public static string Pick<T>(T value) => "generic";
    public static string Pick(int value, int other = 0) => "optional";
    public static string Run(Action action) => "action";
    public static string Run(Func<int> function) => "function";
}
