var counter = new Counter(10, 3);
counter.Advance();
counter.Advance();
Console.WriteLine($"{counter.First} {counter}");
Animal pet = new Dog("Rex", 3);
Console.WriteLine(pet.Describe());
Console.WriteLine(new Dog("Pup").Describe());
var size = new Size(2, 4.5);
Console.WriteLine(size.Area);

class Counter
{
    int value, step;
    public Counter(int value, int step) { this.value = value; this.step = step; First = value; }
    public int First { get; }
    public void Advance() => value += step;
    public override string ToString() => $"at {value}";
}

class Animal
{
    string name;
    public Animal(string name) { this.name = name; }
    public virtual string Describe() => name;
}

class Dog : Animal
{
    readonly int months;
    public Dog(string name, int age) : base(name.ToUpper()) { months = age * 12; }
    public Dog(string name) : this(name, 0) { }
    public override string Describe() => base.Describe() + " " + months;
}

struct Size
{
    double width, height;
    public Size(double width, double height) { this.width = width; this.height = height; }
    public double Area => width * height;
}
