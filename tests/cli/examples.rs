//! The bundled examples, which are also the demo.

use sarf::{Job, Status, Tutor};

use crate::support::{Scratch, assert_has, files, project, read};

#[test]
fn the_binary_holds_exactly_the_examples_folder() {
    let listing = |root: std::path::PathBuf| -> Vec<_> {
        files(&root, "cs").iter().map(|path| (path.strip_prefix(&root).unwrap().to_owned(), read(path))).collect()
    };
    assert_eq!(listing(Scratch::with_examples().path("examples")), listing(project("examples")));
}

#[test]
fn every_example_solution_passes() {
    let checked = Scratch::with_examples().run("check examples").ok();
    assert_eq!(checked.lines().filter(|line| line.contains("passed by")).count(), 4, "{checked}");
}

#[test]
fn the_demo_repairs_every_submission_in_an_empty_folder() {
    let total =
        files(project("examples"), "cs").iter().filter(|path| path.parent().unwrap().ends_with("submissions")).count();
    assert_has(&Scratch::new().run("demo").ok(), &format!("Repaired {total} of {total} submissions."));
}

#[test]
fn both_strategies_find_the_chessboard_mistakes_of_the_paper() {
    let scratch = Scratch::with_examples();
    for strategy in ["paper", "best"] {
        for (name, kinds) in [("same_rows", ["modify", "modify"].as_slice()), ("missing_flip", &["insert"])] {
            let source = read(project(&format!("examples/chessboard/submissions/{name}.cs")));
            let reply = scratch.reply(&format!("examples/chessboard --strategy {strategy}"), &source);
            let found: Vec<_> = reply["edits"].as_array().into_iter().flatten().map(|edit| &edit["kind"]).collect();
            assert_eq!(found, kinds, "{strategy}: {reply}");
            assert_eq!(reply["changes"], kinds.len());
        }
    }
}

#[test]
fn the_library_answers_from_several_threads_and_keeps_comments() {
    let tutor = Tutor::open(project("examples")).unwrap();
    assert_eq!(tutor.exercises().count(), 4);
    let source = read(project("examples/chessboard/submissions/same_rows.cs"));
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                let repaired = tutor.answer(&Job::new("chessboard", &source)).repaired_source.unwrap();
                assert_has(&repaired, "                // Every other square is an X.\n");
                assert_eq!(tutor.answer(&Job::new("chessboard", repaired)).status, Status::Correct);
            });
        }
    });
    assert_eq!(tutor.answer(&Job::new("checkers", "")).status, Status::Rejected);
}
