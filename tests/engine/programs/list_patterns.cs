foreach (int[] values in new[] { new int[0], new[] { 7 }, new[] { 1, 2 }, new[] { 3, 4, 5, 6 } })
{
    Console.WriteLine(values.Length switch
    {
        0 => "empty",
        1 => $"only {values[0]}",
        2 when values[0] == 1 => "a pair from one",
        _ => $"{values[0]} to {values[^1]} around {values[1..^1].Length}",
    });
}
