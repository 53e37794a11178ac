using Zoo;

Animal[] animals = { new Dog("Rex"), new Puppy("Bit"), new Cat { Lives = 7 } };
foreach (Animal animal in animals)
{
    Console.WriteLine($"{animal} {animal.Sound()} {animal.Legs} {animal is IPet} {animal.GetType().Name}");
    if (animal is IPet pet) Console.WriteLine(pet.Greet("Ada") + pet.Age++ + pet.Age + pet.Kind());
}
Console.WriteLine(((Dog)animals[1]).Trick() + ((Puppy)animals[1]).Trick() + (animals[2] as Dog == null));
Console.WriteLine(animals[0].Feed(1) + ((Dog)animals[0]).Feed(1) + ((Dog)animals[0]).Feed(1.5) + Animal.Count);
var sorted = animals.ToList();
sorted.Sort();
Console.WriteLine(string.Join(",", sorted) + animals.Max().Name + new Plain() + new Plain().Equals(new Plain()));
try { _ = (Cat)animals[0]; } catch (InvalidCastException) { Console.WriteLine("no cat"); }
try { throw new ZooException(3); } catch (InvalidOperationException e) when (e is ZooException { Cage: > 2 }) { Console.WriteLine(e.Message); }
Dog nobody = null;
try { nobody.Trick(); } catch (NullReferenceException) { Console.WriteLine("nobody"); }

namespace Zoo
{
    interface IPet
    {
        int Age { get; set; }
        string Greet(string owner);
        string Kind() => "pet";
    }

    abstract class Animal : IComparable<Animal>
    {
        readonly int number = Trace("animal's field", ++Count);
        protected Animal(string name) { Name = name; Trace("animal's constructor", number); }
        public static int Count { get; private set; }
        public string Name { get; }
        public virtual int Legs => 4;
        public abstract string Sound();
        public virtual string Feed(int bowls) => "int";
        public virtual string Feed(double bowls) => "double";
        public int CompareTo(Animal other) => Name.CompareTo(other.Name);
        public override string ToString() => Name + "#" + number;
        protected static int Trace(string what, int value) { Console.WriteLine(what + " " + value); return value; }
    }

    class Dog : Animal, IPet
    {
        public Dog(string name) : base(name) { }
        public int Age { get; set; } = Trace("dog's field", 3);
        public override string Sound() => "woof";
        public override string Feed(double bowls) => "dog's double";
        public virtual string Greet(string owner) => $"{Name} greets {owner}";
        public string Trick() => "sit";
    }

    sealed class Puppy : Dog
    {
        public Puppy(string name) : this(name, 1) { }
        Puppy(string name, int age) : base(name.ToLower()) => Age = age;
        public override int Legs => base.Legs - 1;
        public override string Sound() => base.Sound() + "ie";
        public override string Greet(string owner) => base.Greet(owner) + "!";
        public new string Trick() => "roll";
    }

    class Cat : Animal, IPet
    {
        public Cat() : base("Tom") { }
        public int Lives { get; init; }
        int IPet.Age { get => Lives; set { } }
        string IPet.Greet(string owner) => "ignores " + owner;
        public string Kind() => "cat";
        public override string Sound() => "meow";
    }

    class Plain
    {
        public override string ToString() => "<" + base.ToString() + ">";
    }

    class ZooException : InvalidOperationException
    {
        public ZooException(int cage) : base($"cage {cage} is open") => Cage = cage;
        public int Cage { get; }
    }
}
