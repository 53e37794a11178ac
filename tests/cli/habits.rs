//! The habits of a good command.

use crate::support::{SARF, Scratch, assert_has, assert_lacks, method, read};

#[test]
fn colour_is_only_for_those_who_want_it() {
    let scratch = Scratch::with_sum();
    let with = |settings: &str| scratch.shell(&format!("{settings} sarf repair sum sum/solutions/loop.cs"), b"").ok();
    assert_lacks(&with(""), "\x1b[");
    assert_has(&with("CLICOLOR_FORCE=1"), "\x1b[");
    assert_lacks(&with("CLICOLOR_FORCE=1 NO_COLOR=1"), "\x1b[");
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let scratch = Scratch::with_sum();
    scratch.write("p.cs", "Console.WriteLine(1);");
    scratch.write("jobs", "{\"exercise\": \"sum\", \"source\": \"\"}\n".repeat(3));
    for arguments in
        ["demo", "completions zsh", "check sum", "batch sum", "run p.cs", "repair sum p.cs", "report sum sum"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let jobs = std::fs::File::open(scratch.path("jobs")).unwrap();
        let output = scratch.command(SARF).args(arguments.split(' ')).stdin(jobs).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8(output.stderr).unwrap()),
            (Some(0), String::new()),
            "{arguments}"
        );
    }
}

#[test]
fn shells_get_completions() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_has(&Scratch::new().run(&format!("completions {shell}")).ok(), "hidden-input");
    }
}

#[test]
fn errors_say_what_to_do_next() {
    let scratch = Scratch::with_sum();
    assert_has(&scratch.run("repair . sum/solutions/loop.cs").error(), "make one with `sarf new`");
    assert_has(&scratch.run("repair sum gone.cs").error(), "gone.cs: No such file");
    assert_has(&scratch.run("repair sum - --level 6").error(), "1..=5");
    assert_has(&scratch.run("batch sum/solutions").error(), "`sarf new` makes one");
    assert_has(&scratch.run("report sum nowhere").error(), "nowhere: No such file");
}

#[test]
fn files_saved_on_windows_get_the_same_edits() {
    let scratch = Scratch::with_sum();
    let source = method("int s = 1; // é\nfor (int i = 1; i <= n; i++)\ns += i;\nreturn s;");
    let expected = scratch.reply("sum", &source)["edits"].take();
    assert_eq!(expected[0]["line"], 2);
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    scratch.write("sum/exercise.json", utf16(&read(scratch.path("sum/exercise.json"))));
    for bytes in [
        utf16(&source),
        format!("\u{feff}{source}\x1a").replace('\n', "\r\n").into(),
        source.replace('\n', "\r").into(),
    ] {
        assert_eq!(scratch.pipe("repair sum - --json", bytes).replies()[0]["edits"], expected);
    }
}
