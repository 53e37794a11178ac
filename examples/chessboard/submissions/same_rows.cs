using System;

class Program
{
    static void Main()
    {
        for (int row = 0; row < 8; row++)
        {
            string text = "";
            for (int col = 0; col < 8; col++)
            {
                // Every other square is an X.
                if (col % 2 == 0)
                    text += "X";
                else
                    text += "0";
            }
            Console.WriteLine(text);
        }
    }
}
