//! Each kind of mistake, and the fix that comes first for it.

use std::time::{Duration, Instant};

use super::{Revision, mendings};
use crate::engine::{Compiler, Entry};

fn mend(source: &str) -> Vec<Revision> {
    let entry = Entry::Method { name: "F".into(), arity: 3 };
    let found = mendings(source, &entry, &mut Compiler::default(), Instant::now() + Duration::from_secs(3600));
    for mending in &found {
        assert!(mending.splices.windows(2).all(|pair| pair[0].old.end <= pair[1].old.start));
        let mut text = source.to_owned();
        for splice in mending.splices.iter().rev() {
            text.replace_range(splice.old.range(), &splice.new);
        }
        assert_eq!(text, mending.text);
    }
    found
}

/// `«old|new»` marks each mistake and its fix.
#[track_caller]
fn check_programs(programs: impl IntoIterator<Item = String>) {
    let mut failures = String::new();
    for marked in programs {
        let side = |wanted: usize| -> String {
            let parts = marked.split(['«', '»']).enumerate();
            parts
                .map(|(index, part)| if index % 2 == 0 { part } else { part.splitn(2, '|').nth(wanted).unwrap() })
                .collect()
        };
        let first = mend(&side(0)).into_iter().next().map(|mending| mending.text);
        if first != Some(side(1)) {
            failures += &format!("{marked}\n  gave {}\n", first.unwrap_or_default());
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[track_caller]
fn check(bodies: &[&str]) {
    check_programs(
        bodies.iter().map(|body| format!("class P {{ static int F(int n, string s, int[] a) {{ {body} }} }}")),
    );
}

#[test]
fn marks() {
    check(&[
        "return n«|;»",
        "n++«:|;»\nreturn n;",
        "if (n > 0«|)» return 1; return 0;",
        "return Math.Abs(n)«)|»;",
        "return Math.Max(n, a[0«|]»);",
        "if «|(»n > 0«|)» { n--; } return n;",
        "if «|(»(n > 0) && (n < 9)«|)» n--; return n;",
        "for (int i = 0«,|;» i < n«,|;» i++) n--; return n;",
        "if (n > 0)«;|» { n--; } else { n++; } return n;",
        "return n > 0 «:|?» 1 «?|:» 2;",
        "Console.WriteLine(\"n is\"«| +» n); return n;",
    ]);
}

#[test]
fn quotes() {
    check(&[
        "Console.WriteLine(\"done«|\"»);\nreturn n;",
        "Console.WriteLine(«“|\"»done«”|\"»); return n;",
        "s = «'ab'|\"ab\"»; return n;",
        "return s[0] == «\"a\"|'a'» ? 1 : 0;",
        "s = «|@»\"C:\\data\"; return n;",
        "s = $\"{«|(»n > 0 ? 1 : 2«|)»}\"; return n;",
        "return n «–|-» 1;",
    ]);
}

#[test]
fn braces_follow_the_indentation() {
    let method = |body: &str| {
        format!("class P {{\n  static int F(int n, string s, int[] a) {{\n{body}\n    return n;\n  }}\n}}\n")
    };
    check_programs(
        [
            "    while (n > 9) {\n      n--; // down«|\n    }»\n    n *= 2;",
            "    while (n > 9)«| {»\n      n--;\n      n--;\n    }",
            "    if (n > 9)«| {»\n      n--;\n      n--;«|\n    }»\n    else n++;",
            "    n--; «}|»",
        ]
        .map(method),
    );
}

#[test]
fn spelling() {
    check(&[
        "int total = 1; return «totl|total» + «Total|total»;",
        "«retrun|return» n;",
        "«If|if» (n > 0) n--; return n;",
        "«itn|int» b = n; return b;",
        "«console|Console».«writeline|WriteLine»(n); return n;",
        "return a.«Lenght|Length»;",
        "return «numbers|a»[0] + «numbers|a»[n] + s.Length;",
    ]);
}

#[test]
fn other_languages() {
    check(&[
        "return s.«length()|Length» + a.«size()|Length»;",
        "return s«.charAt(|[»n«)|]»;",
        "«boolean|bool» b = n > 0 «and|&&» n < 9; return b ? 1 : 0;",
        "«for|foreach» (int x «:|in» a) n += x; return n;",
        "int«|[]» b«[5]| = new int[5]»; return b[0];",
        "«System.out.println|Console.WriteLine»(n); return «max|Math.Max»(n, 1);",
        "while (n«| != 0») n--; return n;",
        "return 0 < n«| && n» < 9 ? 1 : 0;",
    ]);
}

#[test]
fn members() {
    check(&[
        "return a.Length«()|»;",
        "return a.Sum«|()» + 1;",
        "return a[a.«Count|Length» - 1];",
        "return new List<int>(a).«Length|Count»;",
        "return a«(|[»0«)|]»;",
        "return a.«Any|Contains»(n) ? 1 : 0;",
        "int[,] b = new int[2, 2]; b[0«][|, »0] = b[0«][|, »1] + b[1«][|, »0] + b[1«][|, »1]; return n;",
        "var list = «|new »List<int>(); return list.Count;",
    ]);
}

#[test]
fn conversions() {
    check(&[
        "return «|(int)»Math.Pow(n, 2);",
        "return «|(int)(»n * 0.5«|)»;",
        "return (int)Math.Round(«|(double)»n / 3);",
        "s = n«|.ToString()»; return n;",
        "n = «|int.Parse(»s«|)»; return n;",
        "a = a.Distinct()«|.ToArray()»; return n;",
        "s = «|new string(»s.Reverse()«|.ToArray())»; return n;",
        "«a = |»Array.Sort(a); return n;",
        "if (n «=|==» 1 || n «=|==» 2) n++; return n;",
        "return n «=>|>=» 1 ? 1 : 0;",
    ]);
}

#[test]
fn declarations_and_flow() {
    check(&[
        "«|int »b = n; return b;",
        "«|int sum = 0; »foreach (int x in a) sum += x; return sum;",
        "int total = n; n += total; «retrun|return» total;",
        "int product«| = 1»; foreach (int x in a) product *= x; return product;",
        "int b = 1; «int |»b = 2; return b;",
        "«|int i; »for («int |»i = 0; i < n; i++) { n--; } return i;",
        "int sum = 0; foreach (int x in a) sum += x;«| return sum;»",
        "«|return »n * 2;",
        "switch (n) { case 1: n++;«| break;» default: n--; break; } return n;",
    ]);
}

#[test]
fn whole_files() {
    check_programs(
        [
            "«|using System.Text;\n»class P { static int F(int n, string s, int[] a) => new StringBuilder().Length; }",
            "«```csharp|»\nclass P { static int F(int n, string s, int[] a) => n; }\n«```|»",
            "class P { «|static »int G() => 1; static int F(int n, string s, int[] a) => G(); }",
            "class P { static «|int »F(int n, string s, int[] a) { return n; } }",
        ]
        .map(String::from),
    );
}

#[test]
fn several_errors_in_a_row() {
    check(&["int b«| = 0»«|;»\nfor («|int »i = 0; i < a.«length|Length»; i++«|)» b += a[i];\nreturn b«|;»"]);
}

#[test]
fn newer_syntax_is_not_brought_in() {
    let found = mend("class P { static int[] F(int n, string s, int[] a) { return {1, 2}; } }");
    assert!(found[0].text.contains("new[] {1, 2}"));
    assert!(found.iter().all(|mending| !mending.text.contains("[1, 2]")));
}

#[test]
fn nothing_comes_of_a_valid_text_or_of_prose() {
    assert!(mend("class P { static int F(int n, string s, int[] a) => n; }").is_empty());
    assert!(mend("class P { static int F(int n, string s, int[] a) my answer { return n; } }").is_empty());
    assert!(mend("Dear teacher, I could not do this one. Sorry!").is_empty());
}
