using System;

class Program
{
    static void Main()
    {
        for (int i = 0; i <= 8; i++)
        {
            if (i % 2 == 0)
                Console.WriteLine("XOXOXOXO");
            else
                Console.WriteLine("OXOXOXOX");
        }
    }
}
