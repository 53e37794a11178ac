var a = new Point(1, 2);
var b = a;
b.X = 10;
a.Move(1);
Console.WriteLine($"{a} {b} {a.Equals(b)} {a.Equals(new Point(2, 3))} {a + b} {-a} {default(Point)}");
var points = new Point[2];
points[1].X++;
points[1].Move(2);
var list = new List<Point> { a };
list[0].Move(5);
foreach (var point in points) point.Move(9);
Console.WriteLine(string.Join(" ", points) + list[0]);
var line = new Line { From = a, Weight = 2 };
var copy = line;
line.From.Y += 40;
line.To.Move(1);
line.Weight *= 2;
Console.WriteLine($"{line.From} {line.To} {line.Weight} {copy.From} {copy.To} {copy.Weight}");
void Shift(ref Point point, out Point old) { old = point; point.X += 100; }
Shift(ref line.From, out var before);
IMovable boxed = a;
boxed.Move(1);
Console.WriteLine($"{line.From} {before} {boxed} {a} {a.Snapshot()} {a}");
Point late;
late.X = 5;
late.Y = late.X + 1;
var (x, y) = late;
Console.WriteLine(x * y + " " + (late with { Y = 0 }) + (double)late + (Point)4);

var ada = new Person("Ada", 36);
var older = ada with { Age = 37 };
var (name, age) = older;
Console.WriteLine($"{ada} {name} {age} {ada == older} {ada == new Person("Ada", 36)} {ada != null}");
Person student = new Student("Ada", 36, 5.5) { Note = "new" };
Console.WriteLine($"{student} {student == ada} {student with { Name = "Bo" }} {new HashSet<Person> { ada, new("Ada", 36), student }.Count}");
var size = new Size(2, 3);
var same = size;
size.Width++;
Console.WriteLine($"{size} {same} {size == same} {new Empty()} {ada is ("Ada", > 30)}");

interface IMovable { void Move(int step); }

struct Point : IMovable
{
    public int X, Y;
    public Point(int x, int y) { X = x; Y = y; }
    public void Move(int step) { X += step; Y += step; }
    public Point Snapshot() { var old = this; X = 0; return old; }
    public void Deconstruct(out int x, out int y) => (x, y) = (X, Y);
    public static Point operator +(Point one, Point other) => new(one.X + other.X, one.Y + other.Y);
    public static Point operator -(Point point) => new(-point.X, -point.Y);
    public static explicit operator double(Point point) => point.X / 2.0;
    public static implicit operator Point(int both) => new(both, both);
    public override string ToString() => $"({X},{Y})";
}

struct Line
{
    public Point From, To;
    public int Weight { get; set; }
}

record Person(string Name, int Age);
record Student(string Name, int Age, double Mark) : Person(Name, Age) { public string Note { get; init; } }
record struct Size(int Width, int Height);
record Empty();
