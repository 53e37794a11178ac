using System;

class Program
{
    static void Main()
    {
        int n = int.Parse(Console.ReadLine());
        int sum = 0, top = 0, ok = 0;
        for (int k = 1; k <= n; k++)
        {
            int mark = int.Parse(Console.ReadLine());
            sum += mark;
            top = Math.Max(top, mark);
            if (mark > 50)
                ok++;
        }
        double mean = sum / n;
        Console.WriteLine($"Average: {mean:F2}");
        Console.WriteLine($"Highest: {top}");
        Console.WriteLine($"Passed: {ok}");
    }
}
