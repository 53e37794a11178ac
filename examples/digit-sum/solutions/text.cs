using System;

class Program
{
    public static int DigitSum(int number)
    {
        int total = 0;
        foreach (char letter in number.ToString())
        {
            if (char.IsDigit(letter))
                total += letter - '0';
        }
        return total;
    }
}
