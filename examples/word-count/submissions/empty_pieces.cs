using System;

class Program
{
    public static int CountWords(string text)
    {
        string[] parts = text.Split(' ');
        return parts.Length;
    }
}
