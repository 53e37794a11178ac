//! What Roslyn refuses the checker refuses, and what the checker cannot run it calls unsupported.

use sarf::engine::{Compiler, Entry, Program, Refusal};
use sarf::syntax::{self, Diagnostic, ParseError};

fn compile(compiler: &mut Compiler, source: &str) -> Result<(), Refusal> {
    match syntax::parse(source) {
        Ok(tree) => compiler.compile(&tree, &Entry::Console, &mut Program::default()),
        Err(ParseError::Invalid(errors)) => Err(Refusal::Invalid(errors)),
        Err(ParseError::Limit(limit)) => Err(Refusal::Unsupported { construct: limit.cause, span: limit.span }),
    }
}

/// Roslyn's verdict on each program.
fn recorded() -> impl DoubleEndedIterator<Item = (&'static str, &'static str)> {
    include_str!("refusals.txt").lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '))
}

#[track_caller]
fn errors(source: &str) -> Vec<Diagnostic> {
    match compile(&mut Compiler::default(), source) {
        Err(Refusal::Invalid(errors)) => errors,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn check_error(source: &str, culprit: &str, cause: &str) {
    let error = errors(source).remove(0);
    assert_eq!((&source[error.span.range()], error.cause.as_str()), (culprit, cause));
}

#[track_caller]
fn check_unsupported(source: &str, expected: &str) {
    // The stack of the threads that run jobs.
    let thread = std::thread::Builder::new().stack_size(16 << 20);
    let source = source.to_owned();
    match thread.spawn(move || compile(&mut Compiler::default(), &source)).unwrap().join().unwrap() {
        Err(Refusal::Unsupported { construct, .. }) => assert!(construct.contains(expected), "{construct}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn verdicts_are_those_of_roslyn() {
    let mut compiler = Compiler::default();
    let differing = recorded().filter_map(|(expected, source)| {
        let verdict = match compile(&mut compiler, source) {
            Ok(()) => "valid".to_owned(),
            Err(Refusal::Invalid(errors)) => format!("CS{:04}", errors[0].code.unwrap_or_default()),
            Err(other) => format!("{other:?}"),
        };
        (verdict != expected).then(|| format!("{verdict}, not {expected}: {source}"))
    });
    let differing: Vec<String> = differing.collect();
    assert!(differing.is_empty() && recorded().count() > 400, "{}", differing.join("\n"));
}

#[test]
fn no_result_depends_on_what_was_compiled_before() {
    let mut used = Compiler::default();
    for (_, source) in recorded().rev() {
        assert_eq!(compile(&mut used, source), compile(&mut Compiler::default(), source), "{source}");
    }
}

#[test]
fn an_error_points_at_its_culprit_and_gives_advice() {
    check_error(
        "int total = 0; Console.Write(Total);",
        "Total",
        "The name `Total` does not exist here. Did you mean `total`?",
    );
    check_error(
        "var l = new List<int>(); _ = l.Length;",
        "Length",
        "The type `List<int>` has nothing named `Length`. Did you mean `Count`?",
    );
    check_error(
        "StringBuilder b;",
        "StringBuilder",
        "There is no type named `StringBuilder`. Add `using System.Text;` at the top.",
    );
    check_error(
        "string s = Console.ReadLine;",
        "Console.ReadLine",
        "`ReadLine` is a method. Add parentheses () to call it.",
    );
    check_error(
        "_ = args.Select(a => a.Lenght);",
        "Lenght",
        "The type `string` has nothing named `Lenght`. Did you mean `Length`?",
    );
}

#[test]
fn each_mistake_is_reported_once() {
    let errors = errors(
        "var a = missing; int b = a + 1; Console.WriteLine(a.Length, b); string c = b; b.Nothing(out var d); d++;",
    );
    assert_eq!(errors.iter().map(|error| error.code).collect::<Vec<_>>(), [Some(103), Some(29), Some(1061)]);
}

#[test]
fn what_dotnet_has_and_the_library_lacks_is_unsupported() {
    check_unsupported("File.Delete(\"a\");", "the type File");
    check_unsupported("System.Xml.XmlDocument d = null;", "the type XmlDocument");
    check_unsupported("_ = \"a\".AsSpan();", "string.AsSpan");
    check_unsupported("_ = new int[1, 1, 1].GetValue(0L, 0L, 0L);", "this overload");
}

#[test]
fn a_real_error_counts_even_beside_an_unsupported_name() {
    assert_eq!(errors("var text = File.ReadAllText(\"a\"); int n = \"1\";")[0].code, Some(29));
}

#[test]
fn generic_code_that_grows_for_ever_meets_a_limit() {
    check_unsupported("void F<T>(T a) => F((a, a)); F(1);", "a type made of");
    check_unsupported("new C<int>(); class C<T> { C<List<T>> one; C<T[]> other; }", "a type made of");
}

#[test]
fn nested_lambdas_meet_a_limit() {
    let sum = (0..24).fold("0".to_owned(), |inner, level| format!("args.Sum(a{level} => {inner})"));
    check_unsupported(&format!("_ = {sum};"), "nested this deeply");
}

#[test]
fn constants_that_double_meet_the_work_limit() {
    let doubled: String = (0..60).map(|n| format!("const string S{} = S{n} + S{n};", n + 1)).collect();
    check_unsupported(&format!("const string S0 = \"ab\"; {doubled}"), "this long to check");
}
