int i = 1;
i = i++ + i++ * ++i;
Console.WriteLine(i);
i = i++;
i += i += 2;
Console.WriteLine(i);
Console.WriteLine(i + (i = 3) + i);
Console.WriteLine($"{i++} {i} {--i} {(i < (i = 9) ? "less" : "not")}");
Console.WriteLine(Digits(i, i = 2, i++) + " " + Digits(c: Note(1), a: Note(2), b: Note(3)));

int[] a = { 0, 0, 0, 0 }, old = a;
i = 0;
a[i++] = i++;
a[i] = i = 3;
a[Note(1)] += Note(5);
a[a[0]]++;
a[0] = (a = new[] { 7, 7 })[1];
Console.WriteLine(string.Join(",", old) + " " + string.Join(",", a));
i = 0;
(i, a[i]) = (1, 5);
(a[0], a[1]) = (a[1], a[0]);
int x = 5, y = 6;
x ^= y ^= x ^= y;
Console.WriteLine($"{a[0]} {a[1]} {x} {y}");

Console.WriteLine(Note(1) + Note(2) * Note(3));
Console.WriteLine(Note(0) > 0 && Note(1) > 0 || Note(2) > 0 | Note(3) > 0);
string text = null;
Console.WriteLine(text?.Substring(Note(1)).Length ?? Note(4));
text ??= "a" + Note(5);
text ??= "b" + Note(6);
text += (text = "z") + text;
Console.WriteLine(text);

try { a[Note(9)] = Note(8); } catch (IndexOutOfRangeException) { Console.WriteLine("the value comes before the bounds"); }
try { a[Note(9)] += Note(8); } catch (IndexOutOfRangeException) { Console.WriteLine("but not when it is added"); }
Cell nothing = null;
try { nothing.Field = Note(7); } catch (NullReferenceException) { Console.WriteLine("and before null"); }
try { nothing.Take(Note(6)); } catch (NullReferenceException) { Console.WriteLine("as do arguments"); }

var cell = new Cell { Field = Note(1), Property = Note(2) };
Console.WriteLine(cell.Property += Note(3));
Console.WriteLine(cell.Property++);
Console.WriteLine(x = cell.Property = 500);
Console.WriteLine(Cell.Total + Cell.Grow() + Cell.Total);
Cell.Total += Cell.Grow();
Console.WriteLine(Cell.Total);

static int Note(int value) { Console.Write($"[{value}]"); return value; }
static int Digits(int a, int b, int c) => a * 100 + b * 10 + c;

class Cell
{
    public static int Total = 1;
    public int Field;
    public int Property
    {
        get { Console.Write("get "); return Field; }
        set { Console.Write("set "); Field = Math.Min(value, 100); }
    }
    public void Take(int value) { }
    public static int Grow() => Total *= 10;
}
