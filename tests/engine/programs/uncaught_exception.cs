int[] marks = Console.ReadLine().Split(' ').Select(int.Parse).ToArray();
Console.WriteLine($"{marks.Length} оценки, {marks.Average():F2}");
for (int i = 0; i <= marks.Length; i++)
{
    Console.WriteLine(marks[i]);
}
