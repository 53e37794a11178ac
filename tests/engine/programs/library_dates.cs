using System.Globalization;

var culture = CultureInfo.InvariantCulture;
var date = new DateTime(2024, 2, 29, 15, 4, 5, 60);
foreach (string format in new[] { "", "d", "D", "g", "t", "T", "s", "o", "r", "Y", "dd.MM.yy", "ddd d MMM yyyy", "h:mm tt", "%H", "ss.FFF", "'at' H\\h", "Q" })
{
    Show(() => date.ToString(format));
}
Console.WriteLine($"{date.DayOfWeek} {date.DayOfYear} {date.AddYears(1):d} {date.AddMonths(-15):d} {date.AddDays(-0.75)} {date.Date} {date.TimeOfDay}");
Console.WriteLine($"{date - new DateTime(1999, 12, 31)} {date > DateTime.MinValue} {DateTime.IsLeapYear(1900)} {DateTime.DaysInMonth(2000, 2)} {DateTime.MaxValue}");
foreach (string input in new[] { "3/4/2021", "2021-03-04", "1992 05 31", "25.12.2020", "2/30/2020", "3/4/21 1:02 PM", "2021-03-04T05:06:07", "4 March 2021", "Mar 4, 2021", "", "nothing" })
{
    Show(() => DateTime.Parse(input));
}
foreach (string input in new[] { "04-03-2021", "4-3-2021", "30-02-2021", "04-03-21", "04/03/2021" })
{
    Show(() => DateTime.ParseExact(input, "dd-MM-yyyy", culture));
    Console.WriteLine($"{DateTime.TryParseExact(input, "d-M-yyyy", culture, DateTimeStyles.None, out DateTime read)} {read:d}");
}
Console.WriteLine($"{DateTime.Parse("23:50").AddMinutes(15):H:mm} {DateTime.ParseExact("1:30 pm", "h:mm tt", culture) - DateTime.Parse("9:00")}");
Console.WriteLine(date.ToString("dddd d", new CultureInfo("bg-BG")) + " " + date.ToString("d", new CultureInfo("en-US")));
foreach (TimeSpan span in new[] { TimeSpan.Zero, new TimeSpan(26, 3, 4), TimeSpan.FromSeconds(-90.5), TimeSpan.FromMinutes(135) * 1.5 })
{
    Console.WriteLine($"{span} {span:g} {span:G} {span.ToString(@"d\.hh\:mm\:ss")} {span.Days} {span.Minutes} {span.TotalHours} {span.Duration()}");
}
foreach (string input in new[] { "5", "1:02", "-1.02:03:04.5", "25:00:00", "25:00", "1:60", "x" })
{
    Show(() => TimeSpan.Parse(input));
}
Show(() => TimeSpan.ParseExact("07:45", @"hh\:mm", culture));
Show(() => TimeSpan.Zero.ToString("hh:mm"));
Show(() => new DateTime(2023, 2, 29));
Show(() => DateTime.MaxValue.AddDays(1));

static void Show(Func<object> work)
{
    try { Console.WriteLine(work()); }
    catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
}
