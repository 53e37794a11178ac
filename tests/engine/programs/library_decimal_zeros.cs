// A decimal zero has a sign, which shows once it is a double.
decimal[] sizes = { 0m, 0.0m, 0.00m, 3m, 3.0m, 3.00m, 123456789012345678901m, 123456789012345678901.0m };
var values = sizes.Concat(sizes.Select(size => -size)).ToArray();
foreach (decimal left in values)
{
    foreach (decimal right in values.Where(value => Math.Abs(value) == Math.Abs(left)))
    {
        Console.WriteLine($"{left + right} {(double)(left + right)} {left - right} {(double)(left - right)} {(float)(left - right)}");
    }
}
