using System;

class Program
{
    public static int CountWords(string text)
    {
        int n = 0;
        bool inside = false;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] != ' ' && !inside)
            {
                n++;
                inside = true;
            }
            if (text[i] == ' ')
                inside = true;
        }
        return n;
    }
}
