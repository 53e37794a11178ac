using System;

class Program
{
    public static int CountWords(string text)
    {
        int found = 0;
        foreach (string part in text.Split(' '))
        {
            if (part.Length > 1)
                found = found + 1;
        }
        return found;
    }
}
