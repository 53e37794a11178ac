Console.WriteLine($"{Convert.ToInt32(2.5)} {Convert.ToInt32(3.5)} {Convert.ToInt32(-2.6m)} {Convert.ToInt32('7')} {Convert.ToInt32(true)}");
Console.WriteLine($"{Convert.ToInt32((string)null)} {Convert.ToDouble("2.5")} {Convert.ToChar(65)} {Convert.ToBoolean(0.1)} {Convert.ToDecimal(0.1f)}");
Console.WriteLine($"{Convert.ToString(10, 2)} {Convert.ToString(-1, 16)} {Convert.ToString((short)-1, 8)} {Convert.ToString(2.5)}");
Console.WriteLine($"{Convert.ToInt32("0xff", 16)} {Convert.ToInt32("ffffffff", 16)} {Convert.ToSByte("80", 16)} {Convert.ToInt64("-12", 10)}");
Console.WriteLine(string.Join(" ", "1 2 3".Split().Select(part => Convert.ToInt64(part) * 2)));
Show(() => Convert.ToInt32("12", 3));
Show(() => Convert.ToInt32("12", 2));
Show(() => Convert.ToInt32("2", 2));
Show(() => Convert.ToInt32("", 2));
Show(() => Convert.ToInt32("-1", 2));
Show(() => Convert.ToInt32("fffffffff", 16));
Show(() => Convert.ToByte("100", 16));
Show(() => Convert.ToInt32(1e20));
Show(() => Convert.ToInt64(double.NaN));
Show(() => Convert.ToByte(300));
Show(() => Convert.ToChar(-1));
Show(() => Convert.ToChar(1.5));
Show(() => Convert.ToDouble('a'));
Show(() => Convert.ToInt32(new int[1]));
Show(() => Convert.ToInt32(DayOfWeek.Friday));

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
