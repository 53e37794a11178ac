using System;

class Program
{
    static void Main()
    {
        int count = int.Parse(Console.ReadLine());
        double total = 0;
        int highest = 0;
        int passed = 0;
        for (int i = 0; i < count; i++)
        {
            int score = int.Parse(Console.ReadLine());
            total += score;
            if (score > highest)
                highest = score;
            if (score >= 50)
                passed++;
        }
        Console.WriteLine($"Average: {total / count:F2}");
        Console.WriteLine($"Highest: {highest}");
        Console.WriteLine($"Passed: {passed}");
    }
}
