using System;

class Program
{
    static void Main()
    {
        int[] scores = new int[int.Parse(Console.ReadLine())];
        for (int i = 0; i < scores.Length; i++)
            scores[i] = int.Parse(Console.ReadLine());

        int sum = 0, best = 0, passes = 0;
        foreach (int score in scores)
        {
            sum += score;
            best = Math.Max(best, score);
            if (score >= 50)
                passes++;
        }
        double average = (double)sum / scores.Length;
        Console.WriteLine("Average: {0:F2}", average);
        Console.WriteLine("Highest: {0}", best);
        Console.WriteLine("Passed: {0}", passes);
    }
}
