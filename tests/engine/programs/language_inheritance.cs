Animal animal = new Puppy("Rex");
Dog dog = (Dog)animal;
Console.WriteLine($"{animal.Sound()} | {animal.Kind()} {dog.Kind()} | {animal.Legs} | {animal}");
Console.WriteLine($"{Greeter.Meet(animal)} {Greeter.Meet(dog)} {Greeter.Meet((object)dog)} {Greeter.Meet(null)}");
Console.WriteLine($"{animal is Dog} {animal is Bird} {animal as Bird == null} {animal is IPet} {animal.GetType().Name}");
IPet pet = dog;
Console.WriteLine($"{pet.Trick()} {dog.Trick()} {pet.Owner()}");

var zoo = new List<Animal> { new Bird(), new Dog("Ace"), animal };
zoo.Sort();
Console.WriteLine(string.Join("; ", zoo) + " " + Animal.Born + " " + zoo.OfType<Dog>().Count());
try { dog = (Dog)zoo.First(one => one.Legs == 2); } catch (InvalidCastException) { Console.WriteLine("a bird is no dog"); }

Console.WriteLine($"{new Greeter()} {new Greeter().Equals(new Greeter())} {dog == animal}");

interface IPet
{
    string Trick();
    string Owner() => "nobody";
}

abstract class Animal : IComparable<Animal>
{
    public static int Born { get; private set; }
    protected readonly string name = Log("animal's field");

    protected Animal(string name)
    {
        Log("animal's constructor hears " + Sound());
        this.name = name;
        Born++;
    }

    public virtual int Legs => 4;
    public abstract string Sound();
    public string Kind() => "animal";
    public int CompareTo(Animal other) => string.CompareOrdinal(name, other.name);
    public override string ToString() => $"{name} the {base.ToString()}";

    protected static string Log(string text)
    {
        Console.WriteLine(text);
        return text;
    }
}

class Dog : Animal, IPet
{
    readonly string early = Log("dog's field");
    readonly string late;

    public Dog(string name) : this(name, "!") => Log("dog's short constructor");
    Dog(string name, string mark) : base(Log("argument ") + name) { late = mark; }

    public override string Sound() => "woof" + early.Length + (late ?? "?");
    public new string Kind() => "dog";
    public string Trick() => "sit";
    string IPet.Trick() => "roll";
}

sealed class Puppy : Dog
{
    public Puppy(string name) : base(name) { }
    public override string Sound() => "small " + base.Sound();
    public override int Legs => base.Legs * 10;
}

class Bird : Animal
{
    public Bird() : base("Tweety") { }
    public override int Legs { get { return 2; } }
    public override string Sound() => "tweet";
}

class Greeter
{
    public static string Meet(object thing) => "object";
    public static string Meet(Animal animal) => "animal";
    public static string Meet(Dog dog) => "dog";
}
