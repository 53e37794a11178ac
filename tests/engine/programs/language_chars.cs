char letter = 'a', digit = '7';
Console.WriteLine(letter + 1);
Console.WriteLine((char)(letter + 1));
Console.WriteLine(letter + digit);
Console.WriteLine(letter + "" + digit);
Console.WriteLine(letter + digit + "" + letter + digit);
Console.WriteLine(1 + 2 + "3" + 4 + 5 + '6' + (7 + '8') + null + true);
Console.WriteLine($"{digit - '0'} {+letter} {-letter} {letter * 2.5} {letter / 2} {letter & ~32} {(char)(letter ^ 32)}");
Console.WriteLine($"{letter < 'b'} {letter == 97} {letter == 97.0} {letter.Equals(97)} {'Z' < 'a'} {letter.CompareTo('d')}");
Console.WriteLine(true ? letter : 0);
Console.WriteLine(false ? letter : digit);
Console.WriteLine(Math.Max(letter, digit));
Console.WriteLine(Math.Abs(letter - 'z'));

letter++;
letter += (char)2;
Console.WriteLine(letter);
letter -= ' ';
Console.WriteLine(letter--);
char last = char.MaxValue;
Console.WriteLine((int)++last);

for (char c = 'x'; c <= 'z'; c++) Console.Write((char)('a' + (c - 'a' + 3) % 26));
Console.WriteLine();
int[] counts = new int[128];
foreach (char c in "hello") counts[c]++;
foreach (int code in "hi") Console.Write(code + " ");
Console.WriteLine(counts['l']);

string text = "ab";
text += 'c';
text += 'c' + 1;
text += text[0] + text[1];
Console.WriteLine(text);
Console.WriteLine(new[] { 'o', 'k' });
Console.WriteLine("" + new[] { 'o', 'k' });
Console.WriteLine($"{(int)'\n'} {(int)'\\'} {(int)'\''} {(int)'\0'} {'\u0416'} {'\x41'} {(int)default(char)} {"😀".Length}");
switch (digit) { case '7': Console.WriteLine("seven"); break; }
switch (digit + 0) { case '7': Console.WriteLine("a char is an int constant"); break; }
