//! The library stops at the limits before it does the work, and says so when it cannot know what .NET would do.

use sarf::engine::{Compiler, Ending, Entry, Limit, Machine, Program, Run};
use sarf::syntax;

#[test]
fn one_huge_text_passes_the_memory_limit() {
    for body in [
        r#""a".PadLeft(int.MaxValue);"#,
        r#""a".PadRight(2000000000, '-');"#,
        "new string('a', int.MaxValue);",
        r#"_ = $"{1,2000000000}";"#,
        r#"1.5.ToString("F999999999");"#,
        r#"7.ToString("D999999999");"#,
        "new StringBuilder().Append('a', int.MaxValue);",
        "new StringBuilder().Length = int.MaxValue;",
        r#"new StringBuilder().Insert(0, new string('a', 100000), int.MaxValue);"#,
        r#"var text = new string('a', 1000000); text.Replace("a", text);"#,
        r#"string.Join(new string('a', 1000000), new string[100000]);"#,
        r#"var text = "a"; while (true) text += text;"#,
        r#"Regex.Replace(new string('a', 50000), "a", "$_");"#,
        "_ = BigInteger.One << int.MaxValue;",
    ] {
        assert_eq!(ending(body), Ending::Limit(Limit::Memory), "{body}");
    }
}

#[test]
fn one_long_computation_passes_the_fuel_limit() {
    for body in [
        "BigInteger.Pow(10, int.MaxValue);",
        "BigInteger.Parse(new string('9', 5000000));",
        "(BigInteger.One << 50000000).ToString();",
        "var large = BigInteger.One << 100000; BigInteger.ModPow(3, large, large + 1);",
        r#"Regex.IsMatch(new string('a', 60), @"^(a*)*\1b");"#,
        r#"new string('a', 2000000).Contains(new string('a', 1000000) + "b");"#,
        r#"new string('a', 2000000).Split(new char[1000000]);"#,
    ] {
        assert_eq!(ending(body), Ending::Limit(Limit::Fuel), "{body}");
    }
}

#[test]
fn what_depends_on_chance_the_clock_or_the_platform_is_unsupported() {
    for body in [
        "new Random().Next(10);",
        r#"Console.WriteLine(DateTime.Parse("10:30").Year);"#,
        r#"DateTime.ParseExact("1/2", "d/M", null);"#,
        r#"DateTime.MinValue.ToString("zzz");"#,
        r#"new System.Globalization.CultureInfo("ja-JP");"#,
        r#""字".CompareTo("文");"#,
        r#""a\0b".IndexOf("ab");"#,
        r#"new Regex("(?<open-close>a)");"#,
        r#"_ = Regex.Match("aa", "(a)+").Groups[1].Captures;"#,
    ] {
        assert!(matches!(ending(body), Ending::Unsupported(_)), "{body}");
    }
}

#[test]
fn a_cached_pattern_costs_the_same_fuel_as_a_new_one() {
    let program = compile(r#"Regex.Matches("one two", @"(?<=\s)\w+$");"#);
    let mut machine = Machine::default();
    let fuel = [(); 2].map(|()| {
        assert_eq!(machine.run(&program, &Run::default()), Ending::Finished);
        machine.fuel_used()
    });
    assert_eq!(fuel[0], fuel[1]);
}

fn ending(body: &str) -> Ending {
    Machine::default().run(&compile(body), &Run::default())
}

fn compile(body: &str) -> Program {
    let source = format!("using System.Numerics; using System.Text; using System.Text.RegularExpressions; {body}");
    let mut program = Program::default();
    Compiler::default().compile(&syntax::parse(&source).unwrap(), &Entry::Console, &mut program).unwrap();
    program
}
