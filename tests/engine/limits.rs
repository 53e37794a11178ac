//! Every way in which a run is cut short, and what a machine carries from one run to the next: nothing.

use std::time::Instant;

use sarf::engine::{Compiler, Ending, Entry, Limit, Limits, Machine, Program, Run};
use sarf::syntax;
use serde_json::json;

fn compile(source: &str, entry: &Entry) -> Program {
    let mut program = Program::default();
    Compiler::default().compile(&syntax::parse(source).unwrap(), entry, &mut program).unwrap();
    program
}

fn method(signature_and_body: &str, arity: usize) -> Program {
    let entry = Entry::Method { name: "F".into(), arity };
    compile(&format!("class C {{ static {signature_and_body} }}"), &entry)
}

fn small() -> Limits {
    Limits { fuel: 2_000_000, memory_bytes: 4 << 20, ..Limits::default() }
}

#[track_caller]
fn check(source: &str, limits: Limits, expected: Ending) -> Machine {
    let mut machine = Machine::default();
    assert_eq!(machine.run(&compile(source, &Entry::Console), &Run { limits, ..Run::default() }), expected, "{source}");
    machine
}

const ENDLESS: [&str; 7] = [
    "while (true) { }",
    "again: goto again;",
    "do { } while (true);",
    "IEnumerable<int> Ones() { while (true) yield return 1; } Ones().Count();",
    "Enumerable.Range(0, int.MaxValue).Any(x => x < 0);",
    "Enumerable.Repeat(0, int.MaxValue).Distinct().Last();",
    "long F(int n) => n == 0 ? 1 : F(n - 1) + F(n - 1); F(60);",
];

#[test]
fn endless_programs_run_out_of_fuel() {
    for source in ENDLESS {
        assert_eq!(check(source, small(), Ending::Limit(Limit::Fuel)).fuel_used(), small().fuel);
    }
}

#[test]
fn the_deadline_ends_what_fuel_would_not() {
    let limits = Limits { fuel: u64::MAX, turns: u64::MAX, deadline: Some(Instant::now()), ..Limits::default() };
    for source in ENDLESS {
        assert!(check(source, limits, Ending::Limit(Limit::Deadline)).fuel_used() < 100_000);
    }
}

#[test]
fn turns_of_loops_and_calls_are_counted_exactly() {
    let source = "void F() { } for (int i = 0; i < 50; i++) F();";
    check(source, Limits { turns: 100, ..small() }, Ending::Finished);
    check(source, Limits { turns: 99, ..small() }, Ending::Limit(Limit::Fuel));
}

#[test]
fn memory_is_refused_before_it_is_taken() {
    for source in [
        "var cells = new int[int.MaxValue];",
        "var cells = new int[100000, 100000, 100000, 100000];",
        "string text = \"ab\"; while (true) text += text;",
        "var list = new List<int> { 1 }; while (true) list.AddRange(list);",
        "Enumerable.Range(0, int.MaxValue).ToList();",
        "Enumerable.Range(0, int.MaxValue).ToHashSet();",
        "object[] chain = null; while (true) chain = new object[] { chain };",
    ] {
        check(source, Limits { fuel: 100_000_000, ..small() }, Ending::Limit(Limit::Memory));
    }
}

#[test]
fn garbage_does_not_count_against_memory() {
    let source = "int sum = 0; for (int i = 0; i < 5000; i++) sum += new int[1000].Length; Console.Write(sum);";
    let machine = check(source, Limits { fuel: 100_000_000, ..small() }, Ending::Finished);
    assert_eq!(machine.stdout(), "5000000");
}

#[test]
fn recursion_is_bounded_whichever_way_it_goes() {
    // Nesting inside the library is bounded for the stack that a job gets.
    let recurse = || {
        for source in [
            "int F(int n) => F(n + 1) + 1; F(0);",
            "int F(int n) => new[] { n }.Sum(F); F(0);",
            "int F(int a, int b) { new List<int> { a, b }.Sort(F); return 0; } F(0, 1);",
            "bool F() { try { throw null; } catch when (F()) { } return true; } F();",
            "IEnumerable<int> F() { foreach (int x in F()) yield return x; } F().First();",
            "Console.Write(new C()); class C { public override string ToString() => $\"{this}\"; }",
            "var q = Enumerable.Range(0, 1); for (int i = 0; i < 5000; i++) q = q.Where(x => true); q.First();",
            "object t = 0; for (int i = 0; i < 5000; i++) t = (t, i); t.GetHashCode();",
        ] {
            check(source, Limits::default(), Ending::Limit(Limit::CallDepth));
        }
        let deep = "int F(int n) => n == 0 ? 0 : F(n - 1) + 1; Console.Write(F(100000));";
        assert_eq!(check(deep, Limits::default(), Ending::Finished).stdout(), "100000");
    };
    sarf::job::thread("recursion").spawn(recurse).unwrap().join().unwrap();
}

#[test]
fn output_is_bounded() {
    let limits = Limits { output_bytes: 10, ..small() };
    assert_eq!(check("while (true) Console.Write(123);", limits, Ending::Limit(Limit::Output)).stdout(), "1231231231");
}

#[test]
fn a_program_cannot_catch_a_limit() {
    for (body, limit) in [
        ("while (true) { }", Limit::Fuel),
        ("new[] { 1, 2 }.OrderBy(x => { while (true) { } return x; }).First();", Limit::Fuel),
        ("Array.Sort(new[] { 1, 2 }, (x, y) => new int[1 << 30].Length);", Limit::Memory),
        ("void F() => F(); F();", Limit::CallDepth),
        ("bool F() { while (true) { } } try { throw null; } catch when (F()) { }", Limit::Fuel),
    ] {
        let source = format!("try {{ {body} }} catch {{ Console.Write(1); }} finally {{ Console.Write(2); }}");
        assert_eq!(check(&source, small(), Ending::Limit(limit)).stdout(), "");
    }
}

#[test]
fn a_run_stops_at_its_first_wrong_output() {
    let program = compile("for (int i = 1; ; i++) Console.WriteLine(i + \" \");", &Entry::Console);
    let mut machine = Machine::default();
    let ending = machine.run(&program, &Run { expected_stdout: Some("1\n2\n4\n5"), ..Run::default() });
    assert_eq!((ending, machine.stdout().trim_end()), (Ending::WrongOutput, "1 \n2 \n3"));
}

#[test]
fn an_exception_keeps_its_place_through_callbacks_filters_and_finally_blocks() {
    for source in [
        "try { new[] { 0 }.Sum(x => 7 / x); } catch (FormatException) { } finally { Console.Write(1); }",
        "int x = 0; try { x = 7 / x; } catch when (new[] { 1 }[x + 1] > 0) { }",
    ] {
        let machine = check(source, small(), Ending::Threw);
        assert_eq!(machine.exception().unwrap().name, "DivideByZeroException");
        assert_eq!(syntax::parse(source).unwrap().written(machine.stopped_at()), "7 / x");
    }
}

#[test]
fn runs_do_not_affect_each_other() {
    let counting = method("int calls; static string F(int n) => \"call \" + (calls += 10 / n);", 1);
    let other = method("string F() { try { while (true) new string('x', 9); } finally { } }", 0);
    let mut machine = Machine::default();
    let mut fuel_used = Vec::new();
    for _ in 0..2 {
        assert_eq!(machine.run(&counting, &Run { args: &[json!(5)], ..Run::default() }), Ending::Finished);
        assert_eq!((machine.returned(), machine.exception()), (json!("call 2"), None));
        fuel_used.push(machine.fuel_used());
        assert_eq!(machine.run(&other, &Run { limits: small(), ..Run::default() }), Ending::Limit(Limit::Fuel));
        assert_eq!(machine.run(&counting, &Run { args: &[json!(0)], ..Run::default() }), Ending::Threw);
    }
    assert_eq!(fuel_used[0], fuel_used[1]);
}

#[test]
fn arguments_and_results_cross_as_json() {
    let mut machine = Machine::default();
    for (ty, value) in [
        ("long", json!(-9_007_199_254_740_993_i64)),
        ("ulong", json!(u64::MAX)),
        ("char", json!("ж")),
        ("float", json!(0.1)),
        ("decimal", json!(12.5)),
        ("int?", json!(null)),
        ("string[]", json!(["a", null])),
        ("List<bool[]>", json!([[true], []])),
        ("HashSet<int>", json!([3, 1])),
        ("IEnumerable<double>", json!([0.5])),
    ] {
        let identity = method(&format!("{ty} F({ty} x) => x;"), 1);
        let args = [value];
        assert_eq!(machine.run(&identity, &Run { args: &args, ..Run::default() }), Ending::Finished, "{ty}");
        assert_eq!(machine.returned(), args[0]);
        assert!(machine.returned_equals(&args[0]) && !machine.returned_equals(&json!("other")), "{ty}");
    }
    for (ty, value) in [("int", json!(1.5)), ("byte", json!(256)), ("char", json!("ab")), ("int[]", json!(["1"]))] {
        let program = method(&format!("void F({ty} x) {{ }}"), 1);
        assert_eq!(machine.run(&program, &Run { args: &[value], ..Run::default() }), Ending::BadArguments, "{ty}");
    }
}

#[test]
fn a_lazy_result_is_enumerated_within_the_run() {
    let program = method("IEnumerable<int> F(int n) => Enumerable.Range(n, 2).Select(x => 6 / x);", 1);
    let mut machine = Machine::default();
    assert_eq!(machine.run(&program, &Run { args: &[json!(2)], ..Run::default() }), Ending::Finished);
    assert!(machine.returned_equals(&json!([3.0, 2])));
    assert_eq!(machine.run(&program, &Run { args: &[json!(-1)], ..Run::default() }), Ending::Threw);
}
