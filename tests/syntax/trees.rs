//! What valid texts parse to, above all where tree-sitter's grammar alone is wrong.

use sarf::syntax::{Kind, parse_draft, token_spans, uses_newer_syntax};

use crate::{outline, parsed};

#[track_caller]
fn check_expression(source: &str, expected: &str) {
    let tree = parsed(&format!("return {source};"));
    let expression = tree.child(tree.child(tree.root(), 0), 0);
    assert_eq!(outline(&tree, expression), expected);
    assert_eq!(tree.written(expression), source);
}

#[track_caller]
fn check_statement(source: &str, expected: &str) {
    for tree in [parsed(source), parse_draft(source).unwrap()] {
        assert_eq!(outline(&tree, tree.child(tree.root(), 0)), expected);
    }
}

#[test]
fn a_product_is_not_a_pointer() {
    check_expression("F(a * b)", "Call[F, Binary *[a, b]]");
    check_expression("v[i * j]", "Index[v, Binary *[i, j]]");
}

#[test]
fn the_token_after_the_parentheses_decides_on_a_cast() {
    check_expression("(x.Length) - 1", "Binary -[Paren[Member Length[x]], 1]");
    check_expression("(a) * b", "Binary *[Paren[a], b]");
    check_expression("(p) && (q)", "Binary &&[Paren[p], Paren[q]]");
    check_expression("(a)[0]", "Index[Paren[a], 0]");
    check_expression("(a) / (b) - 1", "Binary -[Binary /[Paren[a], Paren[b]], 1]");
    check_expression("(int) - 1", "Cast[int, Prefix -[1]]");
    check_expression("(Day)n + 1", "Binary +[Cast[Day, n], 1]");
}

#[test]
fn a_pattern_ends_before_a_weaker_operator() {
    check_expression("s is null || t", "Binary ||[Is[s, Null[]], t]");
    check_expression("x is int ? 1 : 2", "Conditional[Is[x, int], 1, 2]");
    check_expression("x is not 1 and < 5", "Is[x, LogicalPattern &&[LogicalPattern ![1], RelationalPattern <[5]]]");
}

#[test]
fn the_token_after_the_angle_brackets_decides_on_type_arguments() {
    check_expression("i < n >> 1", "Binary <[i, Binary >>[n, 1]]");
    check_expression("F(a < b, c > d)", "Call[F, Binary <[a, b], Binary >[c, d]]");
    check_expression("F<List<int>>(x)", "Call[Name F[Name List[int]], x]");
}

#[test]
fn holes_keep_their_braces_and_formats() {
    check_expression("$\"{{{a}}}\"", "Interpolated $\"[Text {{[], Hole[a, _, _], Text }}[]]");
    check_expression("$\"{a,5:F2}\"", "Interpolated $\"[Hole[a, 5, Text F2[]]]");
    check_expression("$\"\"", "Interpolated $\"[]");
    check_expression("$$\"\"\"{a}{{b}}\"\"\"", "Interpolated $$\"\"\"[Text {a}[], Hole[b, _, _]]");
}

#[test]
fn the_first_brackets_are_the_outermost_array() {
    check_expression("new int[3][,]", "NewArray[ArrayType[ArrayType[int, _, _], 3], _]");
}

#[test]
fn conditional_access_covers_the_rest_of_the_chain() {
    check_expression("a?.b.c()", "ConditionalAccess[a, Call[Member c[Member b[Receiver[]]]]]");
}

#[test]
fn contextual_keywords_are_names() {
    check_statement(
        "int required, partial, async;",
        "Local[int, Declarator required[_], Declarator partial[_], Declarator async[_]]",
    );
    check_statement("async = from + await;", "ExpressionStatement[Assign[async, Binary +[from, await]]]");
    check_statement("int @class;", "Local[int, Declarator class[_]]");
}

#[test]
fn declarations_are_told_from_expressions() {
    check_statement("Day? d = e;", "Local[NullableType[Day], Declarator d[e]]");
    check_statement(
        "(int a, var b) = t;",
        "ExpressionStatement[Assign[Tuple[Declaration a[int], Declaration b[var]], t]]",
    );
    check_statement("Day F() => d;", "Method F[Day, List[], List[], Arrow[d]]");
}

#[test]
fn valid_code_without_a_kind_is_named() {
    for (source, name) in [
        ("lock (a) { }", "lock"),
        ("await F();", "await"),
        ("void F([CallerMemberName] string a) { }", "an attribute"),
        ("t = typeof(List<>);", "a generic type without its arguments"),
        ("class A { event Action E; }", "event"),
        ("class A { int I.F<T>() => 1; }", "an explicit interface indexer or generic method"),
    ] {
        let tree = parsed(source);
        let node = tree.descendants(tree.root()).find(|&node| tree.kind(node) == Kind::Unsupported);
        assert_eq!(node.map(|node| tree.name(node)), Some(name));
    }
}

#[test]
fn newer_syntax_is_noticed() {
    let is_newer = |source| {
        let tree = parsed(source);
        uses_newer_syntax(&tree, tree.root())
    };
    for source in ["int[] a = [1];", "class A(int x);", "var s = \"\"\"a\"\"\";", "x >>>= 1;", "b = a is [1, ..];"] {
        assert!(is_newer(source), "{source}");
    }
    for source in ["int[] a = { 1 };", "record A(int X);", "var s = @\"\"\"a\"\"\";", "x = a[^1] >> 1;"] {
        assert!(!is_newer(source), "{source}");
    }
}

#[test]
fn any_text_has_tokens() {
    let source = "#region\nx >>= /* no */ $\"a{b}\" ) \"open\n“";
    let tokens: Vec<&str> = token_spans(source).iter().map(|span| &source[span.range()]).collect();
    assert_eq!(tokens, ["x", ">>=", "$\"", "a", "{", "b", "}", "\"", ")", "\"open", "“"]);
}
