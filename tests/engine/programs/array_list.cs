using System.Collections;

var mixed = new ArrayList { 3, "two" };
Console.WriteLine($"{mixed.Add(1.5)} {mixed.Count} {mixed[1]} {mixed.Contains(3L)} {mixed.IndexOf("two")} {mixed}");
try { mixed.Sort(); } catch (InvalidOperationException e) { Console.WriteLine(e.Message); }
try { mixed.ToArray(typeof(string)); } catch (InvalidCastException e) { Console.WriteLine(e.Message); }
var numbers = new ArrayList(new[] { 5, 1, 4 });
numbers.AddRange(numbers); numbers.Remove(4); numbers.Insert(1, 9); numbers[0] = (int)numbers[0] + 1; numbers.Sort(); numbers.Reverse();
foreach (int number in numbers) Console.Write(number);
Console.WriteLine(" " + ((int[])numbers.ToArray(typeof(int))).Sum() + " " + numbers.Cast<int>().Max());
int?[] gaps = { 1, null, 4 };
Console.WriteLine($"{gaps.Sum()} {gaps.Average()} {gaps.Min()} {gaps.Take(0).Average() == null} {gaps.Sum(x => x * 0.5)} {new[,] { { 1, 2 }, { 3, 4 } }.GetValue(1, 0)}");
