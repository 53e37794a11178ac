object boxed = 7;
boxed += null;
Console.WriteLine($"{boxed} {boxed.GetType().Name}");
object nothing = null;
Console.WriteLine((null + nothing).Length);
Console.WriteLine(true + null);
Console.WriteLine(new int[0] + null);
Console.WriteLine(null + (1, 2));
Console.WriteLine((1 + null) == null);
