using System;

class Program
{
    static void Main()
    {
        int printed = 0;
        while (printed < 8)
        {
            Console.WriteLine("XOXOXOXO");
            Console.WriteLine("OXOXOXOX");
            printed += 2;
        }
    }
}
