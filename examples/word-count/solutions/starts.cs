using System;

class Program
{
    public static int CountWords(string text)
    {
        int starts = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] != ' ' && (i == 0 || text[i - 1] == ' '))
                starts++;
        }
        return starts;
    }
}
