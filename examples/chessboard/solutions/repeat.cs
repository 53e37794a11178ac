for (int row = 0; row < 8; row++)
{
    string pair = row % 2 == 0 ? "XO" : "OX";
    Console.WriteLine(string.Concat(Enumerable.Repeat(pair, 4)));
}
