static void Show<T>(IEnumerable<T> items) => Console.WriteLine(string.Join(" ", items));
static void Try(Action action)
{
    try { action(); Console.WriteLine("no exception"); }
    catch (Exception e) { Console.WriteLine(e.GetType().Name + ": " + e.Message); }
}

int least = int.MinValue, minus = -1, seven = 7, zero = 0;
long wide = long.MaxValue; uint unsigned = 3; ulong huge = ulong.MaxValue;
Console.WriteLine($"{least - 1} {-least} {least * 2} {-seven / 2} {-seven % 2} {seven % -2} {seven << 33} {-seven >> 1} {~seven} {seven ^ 5 | 8 & 12}");
Console.WriteLine($"{wide + 1} {wide * wide} {wide >> 65} {unsigned - 4} {~unsigned} {unsigned << 31} {huge / 2} {huge > 5} {huge + 2} {-unsigned}");
Try(() => _ = least / minus);
Try(() => _ = least % minus);
Try(() => _ = wide % zero);
Try(() => _ = checked(least - 1));
Try(() => _ = checked(-least));
Try(() => _ = checked((byte)minus));
Try(() => _ = checked((long)huge));
foreach (double real in new[] { 1e30, -1e30, double.NaN, -1.9, 300.7, 3e9, 70000.0 })
{
    Console.WriteLine($"{(int)real} {(uint)real} {(long)real} {(ulong)real} {(byte)real} {(short)real} {(int)(char)real} {(float)real}");
    Try(() => _ = checked((int)real));
}
double nan = double.NaN, naught = 0; float third = 1f / 3;
Console.WriteLine($"{nan < 1} {!(nan >= 1)} {nan == nan} {nan != nan} {-naught} {1 / naught} {-7.5 % (naught + 2)} {third * 3} {third + 0.1} {(double)huge}");
Console.WriteLine($"{(sbyte)(seven * 30)} {(ushort)minus} {(ulong)minus} {(int)wide} {(char)('a' + seven)} {(float)(seven + 16777210)}");
int x = 1;
Console.WriteLine($"{x + (x = 5)} {x++ + x++} {x}");
int[] cells = { 0, 0, 0 }; int at = 0;
cells[at++] = at; cells[at] = at = 2; Show(cells);
x = x > 0 ? x + 1 : x; x -= x *= 2; Console.WriteLine(x);
