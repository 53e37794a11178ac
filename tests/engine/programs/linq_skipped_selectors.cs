int[] numbers = { 1, 2, 3, 4 };
var letters = "abcd";
Console.WriteLine(letters.Where(c => Note(c) != 'd').Select(Note).Last());
Console.WriteLine(numbers.Where(n => Note(n) < 4).Select(Note).Last());
Console.WriteLine(letters.Select(Note).Select(c => Note(c + 1)).Last());
Console.WriteLine(letters.Select(Note).Last(c => c < 'c'));
Console.WriteLine(numbers.Where(n => n > 1).Select(Note).ElementAt(1));
Console.WriteLine(letters.Select(Note).ElementAt(2));
Console.WriteLine(numbers.Where(n => n > 1).Select(Note).Count());
Console.WriteLine(numbers.OrderBy(Note).Any());
Console.WriteLine(new Dictionary<string, int>().Keys);

static T Note<T>(T value)
{
    Console.Write($"[{value}]");
    return value;
}
