var actions = new List<Func<int>>();
for (int i = 0; i < 3; i++) actions.Add(() => i);
foreach (int i in new[] { 10, 11, 12 }) actions.Add(() => i);
for (int i = 0; i < 3; i++) { int copy = i * 100; actions.Add(() => copy++); }
int turns = 0;
while (turns < 2) { int fresh = 0; fresh += ++turns; actions.Add(() => fresh + turns); }
Console.WriteLine(string.Join(" ", actions.Select(action => action())));
Console.WriteLine(string.Join(" ", actions.Select(action => action())));

Func<int> first = Counter(5), second = Counter(50);
Console.WriteLine($"{first()} {first()} {second()} {first()}");

int limit = 2;
var large = new[] { 1, 2, 3, 4 }.Where(n => n > limit);
limit = 3;
Console.WriteLine(string.Join(",", large));

int total = 0;
void Add(int amount) { total += amount; if (amount > 1) Add(amount - 1); }
Add(4);
Action<int> add = Add;
add(2);
Console.WriteLine(total);
Console.WriteLine(total + Reset() + total);
int Reset() => total = 0;

Func<int, Func<int, Func<int, int>>> curried = a => b => c => a * 100 + b * 10 + c + total;
total = 1000;
Console.WriteLine(curried(1)(2)(3));
Func<int, long> fibonacci = null;
fibonacci = n => n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
Console.WriteLine(fibonacci(12));

int shared = 1;
Func<int> read = () => shared;
Twice(ref shared);
int.TryParse("4" + read(), out shared);
Console.WriteLine(read());

var tally = new Tally();
Action bump = tally.Bumper(3);
Func<int> peek = tally.Peek;
var original = tally;
tally = new Tally();
bump();
bump();
Console.WriteLine($"{peek()} {original.Peek()} {tally.Peek()}");

static void Twice(ref int value) => value *= 2;
static Func<int> Counter(int start) => () => start++;

class Tally
{
    int count;
    public Action Bumper(int step) => () => count += step++;
    public int Peek() => count;
}
