// Beginners' mistakes, as rewrites. Each line is a doubt, a pattern, and what the pattern may become.
//
// One-letter names are holes: i, j, k whole numbers; d reals; x, y any numbers or characters; c characters;
// p, q conditions; s, t strings; a, b strings, arrays or lists; e, f, g anything. A hole that only the result has is
// filled with each variable in scope. `Keep` keeps the pattern's type and `Retype` need not. `Have` has no
// pattern: it lists conditions, values and statements that are tried wherever an ingredient would be.

// Off by one, and bounds.
Keep(10, i, i + 1, i - 1);
Keep(14, i + j, i + j - 1, i + j + 1);
Keep(14, i - j, i - j - 1, i - j + 1);
Keep(36, i, i + j, i - j);
Keep(48, i, Math.Abs(i), -i, i * 2, i / 2, Math.Max(i, 0), Math.Max(i, 1), a.Length, a.Length - 1);
Keep(56, i, a.Length - i, a.Length - 1 - i, Math.Min(i, a.Length - 1), Math.Min(i, a.Length), i % a.Length, a[i]);
Keep(64, i, Math.Min(i, j), Math.Max(i, j), i % 10, i / 10, i * j, i / j, i % j, j - i);
Keep(80, i, Math.Min(i, a.Length - j));
Keep(30, 0, int.MinValue, int.MaxValue, a[0]);
Keep(16, "", a[0], a[0].ToString());
Keep(16, string.Empty, a[0], a[0].ToString());
Keep(30, int.MinValue, a[0]);
Keep(30, int.MaxValue, a[0]);
Keep(24, a[e], a[0], a[a.Length - 1]);
Keep(30, i++, i += 2);
Keep(40, d, Math.Abs(d), Math.Round(d), Math.Floor(d), Math.Ceiling(d), -d, d + 1, d - 1, d / 100, d * 100);
Keep(40, x < y, Math.Abs(x) < y, Math.Abs(x) < Math.Abs(y));
Keep(40, x > y, Math.Abs(x) > y, Math.Abs(x) > Math.Abs(y));
Keep(20, i % 2 == 1, i % 2 != 0);
Keep(44, i == j, i % j == 0, j % i == 0);

// Whole and real numbers.
Retype(10, i / j, (double)i / j);
Retype(40, i * j, (long)i * j);
Retype(40, i, (double)i);
Keep(26, i / j, (int)Math.Round((double)i / j), (int)Math.Ceiling((double)i / j));
Keep(30, i / j, (int)Math.Round((double)i / j, MidpointRounding.AwayFromZero));
Keep(16, (int)d, (int)Math.Round(d), (int)Math.Ceiling(d), (int)Math.Floor(d));
Keep(20, (int)d, (int)Math.Round(d, MidpointRounding.AwayFromZero));
Keep(8, Math.Round(e), Math.Round(e, MidpointRounding.AwayFromZero), Math.Round(e, 2));
Keep(8, Math.Round(e, i), Math.Round(e, i, MidpointRounding.AwayFromZero));
Keep(20, Convert.ToInt32(d), Convert.ToInt32(Math.Round(d, MidpointRounding.AwayFromZero)));
Retype(20, int.Parse(e), long.Parse(e), double.Parse(e));
Keep(12, i ^ j, (int)Math.Pow(i, j));

// Text.
Retype(24, c, c - '0');
Keep(20, Convert.ToInt32(c), c - '0');
Keep(20, (int)c, c - '0');
Keep(40, c, char.ToLower(c), char.ToUpper(c));
Keep(30, s, s.ToLower(), s.ToUpper(), s.Trim(), s + " ");
Keep(50, s, "", " ", s.TrimEnd());
Keep(16, s.Split(e), s.Split(e, StringSplitOptions.RemoveEmptyEntries));
Keep(24, s.Split(), s.Split(' ', StringSplitOptions.RemoveEmptyEntries));
Keep(24, s += e, s = e + s, s += e + " ");
Keep(24, Console.Write(e), Console.Write(e + " "));
Keep(12, Console.WriteLine(p), Console.WriteLine(p.ToString().ToLower()));
Keep(8, Console.WriteLine(true), Console.WriteLine("true"));
Keep(8, Console.WriteLine(false), Console.WriteLine("false"));
Keep(20, Console.WriteLine(d), Console.WriteLine($"{d:F2}"));
Keep(30, Console.WriteLine(a), Console.WriteLine(string.Join(" ", a)));
Keep(24, a.ToString(), new string(a), string.Concat(a), string.Join(" ", a));
Keep(20, a == b, a.SequenceEqual(b));
Keep(20, Console.Read(), int.Parse(Console.ReadLine()));

// Conditions, values and statements that many programs need.
Have(40, p, !p, i == 0, i > 0, i < 0, i >= 0, i == 1, i < a.Length);
Have(52, i == j, i < j, i != j, i > 1, a.Length == 0, a.Length == 1, i == a.Length - 1, s == "", i % 2 == 0);
Have(44, a[0], a[i], a.Length);
Have(24, i = 0, i++, i--, p = true, p = false, p = !p, s = "", s = Console.ReadLine());
Have(36, i = 1, i = -1, d = 0, i = j, i += j, s = t, Console.WriteLine());
Have(48, i -= j, i = a[j], i = a[0], i /= 10, a.Clear());
