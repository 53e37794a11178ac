using System;

class Program
{
    public static int DigitSum(int number)
    {
        int n = Math.Abs(number);
        int s = 0
        while (n > 1)
        {
            s += n % 10;
            n /= 10;
        }
        return s;
    }
}
