//! Many variants of a program in one compilation, and the types that the checker tells.

use sarf::engine::{Compiler, Ending, Entry, Machine, Program, Run};
use sarf::syntax::{self, Kind, Label, NodeId, Span, Symbol, Tree};

/// Parses a program in which `Choose(a, b)` is a choice of values, `Watch(a)` a watch, and
/// `unchecked { a; b; }` a choice of statements. Choices are numbered in the order of the text.
fn with_choices(source: &str) -> Tree {
    fn rewrite(tree: &mut Tree, node: NodeId, count: &mut u64) -> NodeId {
        let (first, mut label, mut children) = (tree.child(node, 0), tree.label(node), tree.children(node).to_vec());
        match (tree.kind(node), tree.name(first)) {
            (Kind::Checked, _) => (label, children) = (Label::new(Kind::Choice), tree.children(first).to_vec()),
            (Kind::Call, "Choose") => (label, children) = (Label::new(Kind::Choice), children.split_off(1)),
            (Kind::Call, "Watch") => (label, children) = (Label::new(Kind::Watch), children.split_off(1)),
            _ if children.is_empty() => return node,
            _ => {}
        }
        if label.kind == Kind::Choice {
            label.symbol = Symbol(*count);
            *count += 1;
        }
        let children: Vec<NodeId> = children.into_iter().map(|child| rewrite(tree, child, count)).collect();
        tree.add(label, &children, tree.span(node))
    }
    let mut tree = syntax::parse(source).unwrap();
    let (root, mut count) = (tree.root(), 0);
    let root = rewrite(&mut tree, root, &mut count);
    tree.set_root(root);
    tree
}

fn compile(tree: &Tree) -> Program {
    let mut program = Program::default();
    Compiler::default().compile(tree, &Entry::Console, &mut program).unwrap();
    program
}

fn printed(program: &Program, choices: &[u16]) -> String {
    let mut machine = Machine::default();
    assert_eq!(machine.run(program, &Run { choices, ..Run::default() }), Ending::Finished);
    machine.stdout().to_owned()
}

/// `expected` has what each child of the first choice prints, or `dropped`.
#[track_caller]
fn check(source: &str, expected: &[&str]) {
    let program = compile(&with_choices(source));
    let outcome = |child: usize| match program.offers(0, child) {
        true => printed(&program, &[child as u16]),
        false => "dropped".to_owned(),
    };
    assert_eq!((0..expected.len()).map(outcome).collect::<Vec<_>>(), expected);
}

#[test]
fn alternatives_convert_to_a_target_type() {
    check("double d = Choose(1.5, 2, 'a', \"b\", 1m); Console.Write(d);", &["1.5", "2", "97", "dropped", "dropped"]);
    check("byte b = Choose(1, 255, 256, args.Length); Console.Write(b);", &["1", "255", "dropped", "dropped"]);
    check("object F() { return Choose(null, 1, \"a\"); } Console.Write(F());", &["", "1", "a"]);
    check("string s = \"x\"; s += Choose(\"a\", 1, 'c', missing); Console.Write(s);", &["xa", "x1", "xc", "dropped"]);
    check("Console.Write($\"{Choose(1, 2.5, \"a\"),4}\");", &["   1", " 2.5", "   a"]);
}

#[test]
fn elsewhere_alternatives_need_the_type_of_the_original() {
    check("Console.Write(Choose(97, 98, 'a', 1L));", &["97", "98", "dropped", "dropped"]);
}

#[test]
fn invalid_alternatives_are_dropped() {
    let source =
        "int later; Console.Write(Choose(1, later, 1 / 0, int.MaxValue + 1, GC.MaxGeneration, late, 2)); int late = 0;";
    check(source, &["1", "dropped", "dropped", "dropped", "dropped", "dropped", "2"]);
}

#[test]
fn a_constant_original_stays_a_constant() {
    check("int F() { int i = 0; while (Choose(true, i < 9)) if (++i > 3) return i; } Console.Write(F());", &["4", "4"]);
    check("const int N = Choose(2, 3, args.Length); byte b = N + 1; Console.Write(b);", &["3", "4", "dropped"]);
    check("ulong u = 5; Console.Write(u * Choose(2, 3));", &["10", "15"]);
    let source = "switch (2) { case +Choose(1, 2, args.Length): Console.Write('y'); break; default: Console.Write('n'); break; }";
    check(source, &["n", "y", "dropped"]);
}

#[test]
fn each_statement_has_its_own_scope_and_flow() {
    let source = "for (int i = 0; i < 3; i++) {
        unchecked { ; int a = 1; { int a = 2; Console.Write(a); } break; if (i == 1) continue; int i = 0; return 1; a++; }
        Console.Write(i);
    }";
    check(source, &["012", "012", "202122", "", "02", "dropped", "dropped", "dropped"]);
}

#[test]
fn what_an_alternative_assigns_does_not_count_afterwards() {
    let tree = with_choices("int a; unchecked { ; a = 1; } Console.Write(a);");
    assert!(Compiler::default().compile(&tree, &Entry::Console, &mut Program::default()).is_err());
}

#[test]
fn an_alternative_may_declare_the_variable_of_the_original() {
    let source = "if (Choose(int.TryParse(\"1\", out int n), int.TryParse(\"2\", out int n), n > 0)) Console.Write(n);";
    check(source, &["1", "2", "dropped"]);
}

#[test]
fn choices_work_in_lambdas_and_generic_code() {
    let source =
        "int k = 5; Console.Write(new[] { 1, 2 }.Sum(x => Choose(x, x * k, x / 2.0, new[] { k }.Max(y => x + y))));";
    check(source, &["3", "15", "dropped", "13"]);
    check("T F<T>(T a, T b) => Choose(a, b, 1); Console.Write(F(1, 2) + F(\"a\", \"b\"));", &["1a", "2b", "dropped"]);
}

#[test]
fn a_choice_where_none_can_be_made_leaves_its_original() {
    check("Choose(Console, Math).Write(1);", &["1", "dropped"]);
    check("var t = (1, 2); var u = t; Choose(t, u).Item1 = 5; Console.Write(t);", &["(5, 2)", "dropped"]);
    check("Console.Write(args == Choose(null, args));", &["False", "dropped"]);
}

#[test]
fn a_receiver_or_a_whole_lambda_may_be_chosen() {
    check("Console.Write(Choose(\"a\", \"bc\", 1).Length);", &["1", "2", "dropped"]);
    check("Console.Write(new[] { 1, 2 }.Max(Choose(x => x, y => -y, z => \"\")));", &["2", "-1", "dropped"]);
}

#[test]
fn choices_nest() {
    let program = compile(&with_choices("Console.Write(Choose(Choose(1, 2) * 10, 7 + Choose(0, 1)));"));
    let runs = [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 0, 1]].map(|choices| printed(&program, &choices));
    assert_eq!(runs, ["10", "20", "7", "8"]);
}

#[test]
fn a_watch_records_values_and_changes_nothing() {
    let program =
        compile(&with_choices("for (int i = 0; i < 3; i++) { byte b = Watch(4); Console.Write(Watch(i % 2) + b); }"));
    let mut machine = Machine::default();
    machine.run(&program, &Run::default());
    let values: Vec<u64> = machine.watched().iter().map(|watched| watched.1).collect();
    assert_eq!((machine.stdout(), values.len()), ("454", 6));
    assert!(values[1] == values[5] && values[1] != values[3]);
}

#[test]
fn shared_nodes_that_double_at_each_level_meet_the_work_limit() {
    let mut tree = syntax::parse("Console.Write(args.Length);").unwrap();
    let (statement, call) = (tree.child(tree.root(), 0), tree.child(tree.child(tree.root(), 0), 0));
    let mut value = tree.child(call, 1);
    for number in 0..60 {
        value = tree.add(Label::new(Kind::Choice).with_symbol(Symbol(number)), &[value, value], Span::default());
    }
    let call = tree.add(tree.label(call), &[tree.child(call, 0), value], Span::default());
    let statement = tree.add(tree.label(statement), &[call], Span::default());
    let root = tree.add(Label::new(Kind::Unit), &[statement], Span::default());
    tree.set_root(root);
    let refusal = Compiler::default().compile(&tree, &Entry::Console, &mut Program::default());
    assert!(matches!(refusal, Err(sarf::engine::Refusal::Unsupported { .. })), "{refusal:?}");
}

#[test]
fn types_are_told_even_after_errors() {
    let source = "var words = args.Select(w => w.Length).ToList(); long n = nothing; var first = words[0] + n; var c = args[0][oops];";
    let tree = syntax::parse(source).unwrap();
    let types = Compiler::default().types(&tree, &Entry::Console);
    let of = |text: &str| types.of(tree.descendants(tree.root()).find(|node| tree.written(*node) == text).unwrap());
    assert_eq!(of("args.Select(w => w.Length)"), Some("IEnumerable<int>"));
    assert_eq!([of("w.Length"), of("words[0]"), of("first = words[0] + n")], [Some("int"), Some("int"), Some("long")]);
    assert_eq!([of("args[0][oops]"), of("nothing")], [Some("char"), None]);
}
