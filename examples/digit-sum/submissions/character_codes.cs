using System;

class Program
{
    public static int DigitSum(int number)
    {
        string digits = Math.Abs(number).ToString();
        int answer = 0;
        for (int i = 0; i < digits.Length; i++)
        {
            answer += digits[i];
        }
        return answer;
    }
}
