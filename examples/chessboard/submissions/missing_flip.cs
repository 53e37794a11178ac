using System;

class Program
{
    static void Main()
    {
        bool cross = true;
        for (int r = 0; r < 8; r++)
        {
            for (int c = 0; c < 8; c++)
            {
                Console.Write(cross ? 'X' : 'O');
                cross = !cross;
            }
            Console.WriteLine();
        }
    }
}
