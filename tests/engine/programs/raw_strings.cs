int count = 3;
double price = 2.5;
Console.WriteLine("a \"quoted\" \\n word");
Console.WriteLine("first\n  second\n\nlast");
Console.WriteLine($"{count} at \"{price:F2}\" each");
Console.WriteLine($"{{ \"count\": {count}, \"set\": {{{count + 1}}} }}");
Console.WriteLine("three \"\"\" quotes");
Console.WriteLine($"Total:\n  {count * price,6:F1}");
Console.WriteLine($"{(count > 2 ? "many" : "few")}");
