using System;

class Program
{
    static void Main()
    {
        bool dark = true;
        for (int rank = 1; rank <= 8; rank++)
        {
            for (int file = 1; file <= 8; file++)
            {
                Console.Write(dark ? 'X' : 'O');
                dark = !dark;
            }
            dark = !dark;
            Console.WriteLine();
        }
    }
}
