int negative = -20;
long wide = -1;
Console.WriteLine((int)((uint)negative >> 2));
Console.WriteLine((long)((ulong)wide >> 60));
negative = (int)((uint)negative >> 28);
Console.WriteLine(negative);
