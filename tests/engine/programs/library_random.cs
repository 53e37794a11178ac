foreach (int seed in new[] { 0, 42, -7, int.MaxValue, int.MinValue })
{
    var random = new Random(seed);
    for (int skipped = 0; skipped < 100; skipped++) random.Next();
    Console.WriteLine($"{random.Next()} {random.Next(10)} {random.Next(-5, 5)} {random.NextDouble()} {random.Next(int.MinValue, int.MaxValue)}");
}
