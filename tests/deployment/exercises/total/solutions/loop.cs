public class Program
{
    public static int Total(int n)
    {
        int result = 0;
        for (int k = 1; k <= n; k++)
        {
            if (k % 2 == 1)
                result += k;
        }
        return result;
    }
}
