//! The documentation is true.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use fancy_regex::Regex;

use crate::support::{Scratch, files, project, read};

/// `…` in the guide stands for any text on that line.
#[track_caller]
fn assert_matches(actual: &str, expected: &str) {
    let pattern = expected.trim_end().split('…').map(fancy_regex::escape).collect::<Vec<_>>().join(".*");
    let matches = Regex::new(&format!("^{pattern}$")).unwrap().is_match(actual.trim_end()).unwrap();
    assert!(matches, "the guide says:\n{expected}\n\nbut sarf says:\n{actual}");
}

/// The first thing that a server says.
fn first_line(scratch: &Scratch, command: &str) -> String {
    let mut shell = scratch.command("sh");
    shell.args(["-c", &format!("exec {command} 2>&1")]).env("SARF_LISTEN", "127.0.0.1:0").stdout(Stdio::piped());
    let mut server = shell.spawn().unwrap();
    let line = BufReader::new(server.stdout.take().unwrap()).lines().next();
    server.kill().and_then(|()| server.wait()).unwrap();
    line.unwrap().unwrap()
}

#[test]
fn the_teachers_guide_works_in_an_empty_folder() {
    let (guide, scratch) = (read(project("docs/teaching.md")), Scratch::new());
    let parts: Vec<&str> = guide.split("```").collect();
    let mut commands = 0;
    for pair in parts.chunks_exact(2) {
        let (prose, (language, block)) = (pair[0], pair[1].split_once('\n').unwrap());
        if language == "csharp" {
            scratch.write(prose.rsplit('`').nth(1).unwrap(), block);
            continue;
        }
        assert_eq!(language, "console");
        for step in format!("\n{}", block.replace("\\\n", "")).split("\n$ ").skip(1) {
            let (command, expected) = step.split_once('\n').unwrap();
            commands += 1;
            if !command.starts_with("sarf serve") {
                assert_matches(&scratch.shell(&format!("{command} 2>&1"), b"").ok(), expected);
            } else if cfg!(feature = "services") {
                assert_matches(&first_line(&scratch, command), expected);
            }
        }
    }
    assert_eq!(commands, guide.matches("\n$ ").count());
    assert!(scratch.path("report.html").exists());
}

#[test]
fn every_link_leads_somewhere() {
    let link = Regex::new(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)").unwrap();
    let anchor = |heading: &str| {
        heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-").replace(['`', '.', ',', '\''], "")
    };
    for page in files(project("docs"), "md").into_iter().chain([project("README.md")]) {
        let text = read(&page);
        let prose: String = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2)).collect();
        for found in link.captures_iter(prose.as_str()).map(Result::unwrap) {
            let target = if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            assert!(target.exists(), "{} links to {}", page.display(), &found[1]);
            let has_anchor = || read(&target).lines().any(|line| line.starts_with('#') && anchor(line) == found[2]);
            assert!(found[2].is_empty() || has_anchor(), "{} links to {}", page.display(), &found[0]);
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read(project("README.md"));
    for page in files(project("docs"), "md").iter().filter(|page| page.parent() == Some(&project("docs"))) {
        assert!(readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())), "{}", page.display());
    }
}

#[test]
fn every_command_and_flag_is_documented_and_has_an_example() {
    let page = read(project("docs/commands.md"));
    let manual: String = files(project("docs"), "md").iter().map(read).collect();
    for command in sarf::cli::command().get_subcommands().filter(|command| !command.is_hide_set()) {
        let name = command.get_name();
        assert!(page.contains(&format!("`sarf {name}")), "docs/commands.md lacks {name}");
        assert!(
            command.clone().render_long_help().to_string().contains("Example"),
            "the help of {name} has no example"
        );
        let arguments = command.get_subcommands().chain([command]).flat_map(clap::Command::get_arguments);
        for flag in arguments.filter(|argument| !argument.is_hide_set()).filter_map(clap::Arg::get_long) {
            assert!(manual.contains(&format!("--{flag}")), "the docs lack {name} --{flag}");
        }
    }
}
