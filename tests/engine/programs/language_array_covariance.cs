void Try(string what, Action action)
{
    try { action(); Console.WriteLine(what + ": fits"); }
    catch (Exception error) { Console.WriteLine($"{what}: {error.GetType().Name} {error.Message}"); }
}
void Reset(ref Shape shape) => shape = null;
void Put<T>(T[] items, T item) => items[0] = item;

Shape[] circles = new Circle[2];
Try("same", () => circles[0] = new Circle());
Try("derived", () => circles[0] = new Dot());
Try("null", () => circles[1] = null);
Try("base", () => circles[1] = new Shape());
Try("outside", () => circles[2] = new Shape());
Try("ref", () => Reset(ref circles[0]));
Try("exact ref", () => Reset(ref (new Shape[1])[0]));
Try("generic", () => Put(circles, new Shape()));
Try("fill", () => Array.Fill(circles, new Shape()));
Try("fill nothing", () => Array.Fill(circles, new Shape(), 0, 0));
Try("list", () => ((IList<Shape>)circles)[0] = new Shape());

object[] words = "a b".Split(' ');
Try("text", () => words[0] += "c");
Try("number", () => words[1] = 1);
Shape[,] grid = new Circle[1, 1];
Try("grid", () => grid[0, 0] = new Shape());
Shape[][] rows = new Circle[1][];
Try("row", () => rows[0] = new Dot[1]);
Try("wider row", () => rows[0] = new Shape[1]);
Console.WriteLine($"{circles[0]} {circles[1] == null} {string.Join(",", words)}");

class Shape { }
class Circle : Shape { }
class Dot : Circle { }
