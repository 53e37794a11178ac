//! `Choice` and `Watch`, which no source text can spell. Here `Choose0(a, b)` and `if (Choose0) a else b` stand
//! for the choice numbered 0, and `Watch0(a)` for a watch.

use sarf::engine::{Compiler, Ending, Entry, Limits, Machine, Program, Run};
use sarf::syntax::{self, Kind, Label, NodeId, Symbol, Tree};

fn compile(source: &str) -> Program {
    let mut tree = syntax::parse(source).unwrap();
    let root = tree.root();
    let root = with_marks(&mut tree, root);
    tree.set_root(root);
    let mut program = Program::default();
    Compiler::default().compile(&tree, &Entry::Console, &mut program).unwrap();
    program
}

fn with_marks(tree: &mut Tree, id: NodeId) -> NodeId {
    if id == NodeId::ABSENT {
        return id;
    }
    let mut children = tree.children(id).to_vec();
    children.iter_mut().for_each(|child| *child = with_marks(tree, *child));
    let head = tree.child(id, 0);
    if matches!(tree.kind(id), Kind::Call | Kind::If) && tree.kind(head) == Kind::Name {
        for (prefix, kind) in [("Choose", Kind::Choice), ("Watch", Kind::Watch)] {
            if let Some(number) = tree.name(head).strip_prefix(prefix) {
                let label = Label::new(kind).with_symbol(Symbol(number.parse().unwrap()));
                return tree.add(label, &children[1..], tree.span(id));
            }
        }
    }
    tree.add(tree.label(id), &children, tree.span(id))
}

#[track_caller]
fn run(program: &Program, choices: &[u16]) -> Machine {
    let mut machine = Machine::default();
    let results = [false, true].map(|counts_visits| {
        machine.count_visits(counts_visits);
        assert_eq!(machine.run(program, &Run { choices, ..Run::default() }), Ending::Finished);
        (machine.stdout().to_owned(), machine.fuel_used(), machine.watched().to_vec())
    });
    assert_eq!(results[0], results[1], "counting visits changed the run");
    machine
}

#[test]
fn a_chosen_filter_runs_before_the_finally_block() {
    let program = compile(
        "int n = 1;
         try { try { throw null; } finally { n *= 10; } }
         catch when (Choose0(n++ > 0, n is var old && (n = old + 4) < 0)) { Console.Write(n); }
         catch { Console.Write(-n); }",
    );
    assert_eq!(run(&program, &[]).stdout(), "20");
    assert_eq!(run(&program, &[1]).stdout(), "-50");
}

#[test]
fn a_run_takes_the_chosen_values_conditions_and_statements() {
    let program = compile(
        "int sum = 0;
         for (int i = 0; Choose0(i < 3, i <= 3 && sum >= 0); i++)
             if (Choose1) sum += Choose2(i, i * 10, sum++); else { int twice = 2 * i; if (i == 2) break; sum -= twice; }
         Console.Write(sum);",
    );
    for (choices, printed, visits) in [
        (&[][..], "3", [4, 3, 3]),
        (&[1], "6", [5, 4, 4]),
        (&[0, 1], "-2", [3, 3, 0]),
        (&[1, 0, 1], "60", [5, 4, 4]),
        (&[0, 0, 2], "0", [4, 3, 3]),
    ] {
        let machine = run(&program, choices);
        assert_eq!((machine.stdout(), machine.visits()), (printed, &visits[..]), "{choices:?}");
    }
}

#[test]
fn choices_within_one_statement_combine_and_cost_what_the_originals_do() {
    let statement = "x = Choose0(Choose1(x, 2) * Choose2(3, x++), Choose3(7, 8));";
    let program = compile(&format!("int x = 1; for (int i = 0; i < 2; i++) {statement} Console.Write(x);"));
    for (choices, printed) in [([0, 0, 0, 1], "9"), ([0, 1, 0, 0], "6"), ([0, 1, 1, 0], "4"), ([1, 1, 0, 1], "8")] {
        assert_eq!(run(&program, &choices).stdout(), printed, "{choices:?}");
    }
    let plain = compile("int x = 1; for (int i = 0; i < 2; i++) x = x * 3; Console.Write(x);");
    assert_eq!(run(&program, &[]).fuel_used(), run(&plain, &[]).fuel_used());
}

#[test]
fn an_invalid_alternative_is_not_offered_and_cannot_be_run() {
    let program = compile("int x = Choose0(1, \"text\", 3, nothing); Console.Write(x);");
    assert_eq!([0, 1, 2, 3, 4].map(|child| program.offers(0, child)), [true, false, true, false, false]);
    assert!(!program.offers(1, 1));
    for child in [1, 4, u16::MAX] {
        let ending = Machine::default().run(&program, &Run { choices: &[child], ..Run::default() });
        assert!(matches!(ending, Ending::Unsupported(_)));
    }
}

#[test]
fn thousands_of_alternatives_share_registers_and_cost_no_fuel() {
    let source = |count| {
        let alternatives: String = (1..count).map(|n| format!(", x switch {{ int y => y + {n} }}")).collect();
        format!("int x = 1; for (int i = 0; i < 2; i++) x = Choose0(x{alternatives}); Console.Write(x);")
    };
    let (few, many) = (compile(&source(2)), compile(&source(6_000)));
    assert_eq!(run(&many, &[5_999]).stdout(), "11999");
    assert_eq!(run(&many, &[]).fuel_used(), run(&few, &[]).fuel_used());
}

#[test]
fn an_alternative_that_skips_an_assignment_or_a_return_gives_defaults() {
    let program = compile(
        "Dictionary<int, int> Make() { if (Choose0) return new(); else { } }
         List<int> list;
         if (Choose1) list = new(); else { }
         Make()[0] = list.Count;",
    );
    let mut machine = Machine::default();
    for choices in [[1, 0], [0, 1], [1, 1]] {
        let limits = Limits { fuel: 10_000, ..Limits::default() };
        assert_eq!(machine.run(&program, &Run { choices: &choices, limits, ..Run::default() }), Ending::Threw);
        assert_eq!(machine.exception().unwrap().name, "NullReferenceException");
    }
}

#[test]
fn watched_values_hash_by_content_in_any_program() {
    let one = run(&compile("var a = Watch0(\"ab\"); var b = Watch1(new[] { 1, 2 }); var c = Watch1(3);"), &[]);
    let other = run(
        &compile(
            "var list = new List<int> { 1 }; string a = \"a\"; list.Add(2);
             a = Watch0(a + 'b'); list = Watch1(list); long c = Watch1(3L); list[0] = 0; list = Watch2(list);",
        ),
        &[],
    );
    assert_eq!(one.watched(), &other.watched()[..3]);
    assert_ne!(other.watched()[1].1, other.watched()[3].1);
}

#[test]
fn watching_is_bounded() {
    let source = "var cycle = new object[1]; cycle[0] = cycle; for (int i = 0; i < 5000; i++) cycle = Watch0(cycle);";
    assert_eq!(run(&compile(source), &[]).watched().len(), 4_096);
}
