using System;

class Program
{
    static void Main()
    {
        for (int row = 0; row < 8; row++)
        {
            for (int column = 0; column < 8; column++)
                Console.Write(Square(row, column));
            Console.WriteLine();
        }
    }

    static char Square(int row, int column)
    {
        return row % 2 == column % 2 ? 'X' : 'O';
    }
}
