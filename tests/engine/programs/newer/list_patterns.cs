foreach (int[] values in new[] { new int[0], new[] { 7 }, new[] { 1, 2 }, new[] { 3, 4, 5, 6 } })
{
    Console.WriteLine(values switch
    {
        [] => "empty",
        [var only] => $"only {only}",
        [1, _] => "a pair from one",
        [var first, .. var middle, var last] => $"{first} to {last} around {middle.Length}",
    });
}
