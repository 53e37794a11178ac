var counter = new Counter(10, 3);
counter.Advance();
counter.Advance();
Console.WriteLine($"{counter.First} {counter}");
Animal pet = new Dog("Rex", 3);
Console.WriteLine(pet.Describe());
Console.WriteLine(new Dog("Pup").Describe());
var size = new Size(2, 4.5);
Console.WriteLine(size.Area);

class Counter(int value, int step)
{
    public int First { get; } = value;
    public void Advance() => value += step;
    public override string ToString() => $"at {value}";
}

class Animal(string name)
{
    public virtual string Describe() => name;
}

class Dog(string name, int age) : Animal(name.ToUpper())
{
    readonly int months = age * 12;
    public Dog(string name) : this(name, 0) { }
    public override string Describe() => base.Describe() + " " + months;
}

struct Size(double width, double height)
{
    public double Area => width * height;
}
