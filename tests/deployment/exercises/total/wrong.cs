public class Program
{
    public static int Total(int n)
    {
        // é😀 <b>stays text</b>
        int sum = 0;
        for (int i = 1; i < n; i++)
        {
            if (i % 2 == 1)
                sum += i;
        }
        return sum;
    }
}
