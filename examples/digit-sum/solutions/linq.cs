using System;

class Program
{
    public static int DigitSum(int number)
    {
        return Math.Abs(number).ToString().Sum(digit => digit - '0');
    }
}
