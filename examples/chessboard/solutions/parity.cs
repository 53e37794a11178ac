using System;

class Program
{
    static void Main()
    {
        for (int y = 0; y < 8; y++)
        {
            string squares = "";
            for (int x = 0; x < 8; x++)
            {
                if ((y + x) % 2 == 0)
                    squares += "X";
                else
                    squares += "O";
            }
            Console.WriteLine(squares);
        }
    }
}
