using System;

class Program
{
    public static int CountWords(string text)
    {
        int count = 0;
        foreach (string piece in text.Split(' '))
        {
            if (piece.Length > 0)
                count++;
        }
        return count;
    }
}
