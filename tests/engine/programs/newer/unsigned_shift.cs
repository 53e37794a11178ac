int negative = -20;
long wide = -1;
Console.WriteLine(negative >>> 2);
Console.WriteLine(wide >>> 60);
negative >>>= 28;
Console.WriteLine(negative);
