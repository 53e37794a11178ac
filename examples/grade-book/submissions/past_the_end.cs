using System;

class Program
{
    static void Main()
    {
        int n = int.Parse(Console.ReadLine());
        int[] marks = new int[n];
        for (int i = 0; i < n; i++)
            marks[i] = int.Parse(Console.ReadLine());

        double sum = 0;
        int ok = 0;
        for (int i = 0; i <= n; i++)
        {
            sum += marks[i];
            if (marks[i] >= 50)
                ok++;
        }
        Console.WriteLine($"Average: {sum / n:F2}");
        Console.WriteLine($"Highest: {marks.Max()}");
        Console.WriteLine($"Passed: {ok}");
    }
}
