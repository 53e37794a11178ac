using System;

class Program
{
    public static int DigitSum(int number)
    {
        if (number < 0)
            return DigitSum(-number);
        if (number < 10)
            return number;
        return number % 10 + DigitSum(number / 10);
    }
}
