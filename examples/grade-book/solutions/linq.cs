var scores = new List<int>();
int students = int.Parse(Console.ReadLine());
while (scores.Count < students)
    scores.Add(int.Parse(Console.ReadLine()));

Console.WriteLine("Average: " + scores.Average().ToString("F2"));
Console.WriteLine("Highest: " + scores.Max());
Console.WriteLine("Passed: " + scores.Count(score => score >= 50));
