using System;

class Program
{
    public static int CountWords(string text)
    {
        int words = 0;
        bool inWord = false;
        foreach (char letter in text)
        {
            if (letter == ' ')
            {
                inWord = false;
            }
            else if (!inWord)
            {
                inWord = true;
                words++;
            }
        }
        return words;
    }
}
