using System;

class Program
{
    public static int DigitSum(int number)
    {
        int left = Math.Abs(number);
        int digits = 0;
        while (left > 0)
        {
            digits += left % 10;
        }
        return digits;
    }
}
