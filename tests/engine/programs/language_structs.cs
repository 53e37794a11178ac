var a = new Point { X = 1, Y = 2 };
var b = a;
b.X = 9;
MoveCopy(a);
Console.WriteLine($"{a} {b}");
MoveReally(ref a);
a.Shift(1);
Console.WriteLine(a);

var array = new Point[2];
var list = new List<Point> { a };
array[0].X = 5;
array[0].Shift(1);
array[1] = array[0];
array[1].Y++;
list[0].Shift(100);
foreach (var point in array) point.Shift(100);
Console.WriteLine($"{array[0]} {array[1]} {list[0]}");

var holder = new Holder();
holder.Field.Shift(1);
holder.Property.Shift(1);
holder.Fixed.Shift(1);
Console.WriteLine($"{holder.Field} {holder.Property} {holder.Fixed}");

var line = new Segment { From = a, Marks = new int[1] };
var other = line;
other.From.X = -1;
other.Marks[0] = 7;
Console.WriteLine($"{line.From} {other.From} {line.To} {line.Marks[0]} {default(Segment).Marks == null} {line}");

object boxed = a;
IShiftable shiftable = a;
shiftable.Shift(10);
a.X = 0;
Console.WriteLine($"{boxed} {shiftable} {a} {a.Equals(new Point(0, a.Y))} {a.Equals(boxed)}");

Point unset;
unset.X = 3;
unset.Y = 4;
Point? maybe = unset;
unset.Clear();
Console.WriteLine($"{unset} {maybe.Value} {maybe.Value + maybe.Value} {-maybe.Value}");
var seen = new HashSet<Point> { new Point(1, 1), new Point(1, 1), new Point(1, 2) };
(a, b) = (b, a);
var pair = (a, count: seen.Count);
pair.a.X++;
Console.WriteLine($"{a} {b} {pair}");

static void MoveCopy(Point point) => point.X += 100;
static void MoveReally(ref Point point) => point.Y += 100;

interface IShiftable { void Shift(int by); }

struct Point : IShiftable
{
    public int X, Y;
    public Point(int x, int y) { X = x; Y = y; }
    public void Shift(int by) { X += by; Y += by; }
    public void Clear() => X = Y = 0;
    public static Point operator +(Point left, Point right) => new Point(left.X + right.X, left.Y + right.Y);
    public static Point operator -(Point point) { point.X = -point.X; return point; }
    public override string ToString() => $"({X},{Y})";
}

struct Segment { public Point From, To; public int[] Marks; }

class Holder
{
    public Point Field;
    public Point Property { get; set; }
    public readonly Point Fixed;
}
