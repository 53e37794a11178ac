using System;

class Program
{
    public static int DigitSum(int number)
    {
        int rest = Math.Abs(number);
        int result = 0;
        while (rest > 0)
        {
            result = rest % 10;
            rest = rest / 10;
        }
        return result;
    }
}
