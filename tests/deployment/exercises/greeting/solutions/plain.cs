string who = Console.ReadLine();
Console.WriteLine("Hello, " + who + "!");
