//! The host must not change what a program does.

use sarf::engine::dotnet::{Dotnet, Input, Task, Verdict};
use sarf::engine::{Ending, Entry};
use serde_json::json;

use crate::{far_off, patient, run, run_within, thrown};

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_console_program_runs_as_it_would_alone() {
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());

    let counts = "class P { static int n; static void Main() => Console.Write(++n + Console.ReadLine()); }";
    let printed: Vec<String> =
        run_within(session, patient(), counts, &["а", "b"]).into_iter().map(|o| o.stdout).collect();
    assert_eq!(printed, ["1а", "1b"]);

    let streams = "Console.InputEncoding = System.Text.Encoding.UTF8; Console.Write(Console.ReadLine());
        using var raw = new StreamWriter(Console.OpenStandardOutput()); raw.Write('!'); Console.Error.Write('?');";
    assert_eq!(run_within(session, patient(), streams, &["hi\n"])[0].stdout, "hi!");

    let sorts = r#"Console.Write(string.Concat(new[] { "b", "A", "B", "a" }.OrderBy(s => s)) + 1.5);"#;
    assert_eq!(run(session, sorts).stdout, "aAbB1.5");
    assert_eq!(thrown(session, "Console.ReadKey();"), "InvalidOperationException");
    assert_eq!(run(session, "Console.Write(await Task.Run(() => 7));").stdout, "7");

    let arrows = "class P { int v; P() => v = 1; int A => v; int this[int i] => i; int B { get => v; set => v = value; }
        int Bad() => throw new(); static async Task T() => await Task.Yield();
        static void Main() { var p = new P { B = 2 }; for (;;) while (true) goto end; end: Console.Write(p.A + p[3]); } }";
    assert_eq!(run(session, arrows).stdout, "5");
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn every_way_to_end_is_told_apart() {
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());

    let exits = run(session, "try { Console.Write(1); Environment.Exit(0); } finally { Console.Write(2); }");
    assert_eq!((exits.ending, exits.stdout.as_str()), (Ending::Finished, "1"));
    assert_eq!(run(session, "return 4;").ending, Ending::Exited(4));

    let throws = run(session, "var a = new int[1];\nfor (int i = 0; i < 2; i++)\n    a[i] = i;");
    assert_eq!((throws.exception.unwrap().name.as_str(), throws.line), ("IndexOutOfRangeException", Some(3)));

    let really_exits = "using static System.Environment; Exit(int.Parse(Console.ReadLine()));";
    let endings: Vec<Ending> =
        run_within(session, patient(), really_exits, &["3", "0"]).into_iter().map(|o| o.ending).collect();
    assert_eq!(endings, [Ending::Exited(3), Ending::Finished]);
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_method_is_called_with_the_tests_arguments() {
    let dotnet = Dotnet::default();
    let mut session = dotnet.session(far_off());
    let mut judge = |source| {
        let entry = Entry::Method { name: "F".to_owned(), arity: 2 };
        let inputs = [Input::Args(&[json!("x"), json!([[1, 2], [3, 4]])]), Input::Args(&[json!(1), json!(1)])];
        session.judge(&Task { source, entry: &entry, inputs: &inputs, budget: patient(), explain: true }).unwrap()
    };

    let Verdict::Ran(outcomes) =
        judge("class C { static List<object> F(char c, int[,] g) => new() { c, g[1, 0] / 2.0 }; }")
    else {
        panic!("it was refused")
    };
    assert_eq!(outcomes[0].returned, json!(["x", 1.5]));
    assert_eq!(outcomes[1].ending, Ending::BadArguments);
    assert_eq!(judge("class C { static int F(int a) => a; }"), Verdict::NoEntry);

    let invalid = "class Ж { static int F(int a, int b) { int c; while (a > b) a--; return c; } }";
    let Verdict::Invalid(errors) = judge(invalid) else { panic!("it was accepted") };
    assert_eq!((errors[0].code, errors[0].span.start as usize), (Some(165), invalid.rfind('c').unwrap()));
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn one_process_lasts_for_thousands_of_runs() {
    let dotnet = Dotnet::default();
    let outcomes =
        run_within(&mut dotnet.session(far_off()), patient(), "Console.Write(Console.Read());", &["a"; 3000]);
    assert_eq!(outcomes.iter().filter(|outcome| outcome.stdout == "97").count(), 3000);
}
