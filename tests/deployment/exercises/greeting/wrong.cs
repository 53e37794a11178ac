string name = Console.ReadLine();
Console.WriteLine("<img src=x> & " + name + "!");
