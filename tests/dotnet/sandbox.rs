//! What a submission cannot do. Each test aims only at a file, a server or a process of its own making.

use std::net::TcpListener;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use sarf::engine::dotnet::{Budget, Dotnet, Error, Input, Task};
use sarf::engine::{Ending, Entry, Limit};

use crate::{far_off, patient, run, run_within, thrown};

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_submission_has_no_files_network_or_environment_of_ours() {
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());

    let folder = tempfile::tempdir().unwrap();
    let answers = folder.path().join("answers.txt");
    fs::write(&answers, "42").unwrap();
    assert_eq!(thrown(session, &format!("File.ReadAllText({answers:?});")), "DirectoryNotFoundException");
    assert_eq!(thrown(session, r#"File.WriteAllText("note.txt", "x");"#), "IOException");

    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let port = server.local_addr().unwrap().port();
    assert_eq!(
        thrown(session, &format!(r#"new System.Net.Sockets.TcpClient("127.0.0.1", {port});"#)),
        "SocketException"
    );
    assert_eq!(server.accept().unwrap_err().kind(), io::ErrorKind::WouldBlock);

    let names =
        run(session, "foreach (var name in Environment.GetEnvironmentVariables().Keys) Console.WriteLine(name);");
    let is_the_sandboxes =
        |name: &str| name.starts_with("DOTNET_") || ["LC_ALL", "MALLOC_ARENA_MAX", "PWD"].contains(&name);
    assert!(std::env::var_os("PATH").is_some() && names.stdout.contains("LC_ALL"));
    assert!(names.stdout.lines().all(is_the_sandboxes) && !names.stdout.contains("DOTNET_ROOT"), "{}", names.stdout);
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn no_process_serves_two_jobs() {
    let dotnet = Dotnet::default();
    let visit =
        r#"Console.Write(AppContext.GetData("mark") ?? "clean"); AppDomain.CurrentDomain.SetData("mark", "used");"#;
    let mut first = dotnet.session(far_off());
    assert_eq!(run(&mut first, visit).stdout, "clean");
    assert_eq!(run(&mut first, visit).stdout, "used");
    drop(first);
    assert_eq!(run(&mut dotnet.session(far_off()), visit).stdout, "clean");
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_submission_does_not_outlive_its_job() {
    let dotnet = Dotnet::default();
    let mut session = dotnet.session(far_off());
    let name = format!("stay{}", std::process::id());
    let lingers = format!(
        r#"[System.Runtime.InteropServices.DllImport("libc")] static extern int prctl(int option, string name);
        const int SetThreadName = 15;
        var named = new ManualResetEvent(false);
        new Thread(() => {{ prctl(SetThreadName, "{name}"); named.Set(); Thread.Sleep(-1); }}).Start();
        named.WaitOne();"#
    );
    assert_eq!(run(&mut session, &lingers).ending, Ending::Finished);
    assert!(has_thread(&name));

    drop(session);
    let deadline = far_off();
    while has_thread(&name) {
        assert!(Instant::now() < deadline, "the submission's thread is still running");
        thread::sleep(Duration::from_millis(20));
    }
}

fn has_thread(name: &str) -> bool {
    let entries = |folder| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut threads = entries("/proc".into()).flat_map(|process: std::path::PathBuf| entries(process.join("task")));
    threads.any(|thread| fs::read_to_string(thread.join("comm")).is_ok_and(|found| found.trim_end() == name))
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn steps_stack_memory_and_output_are_capped() {
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());
    let programs = [
        ("while (true) try { while (true) { } } catch { }", Limit::Fuel),
        ("var s = \"\"; while (true) s += 'x';", Limit::Fuel),
        ("int F(int n) => F(n + 1) + 1; F(0);", Limit::CallDepth),
        ("Console.Write(new long[200_000_000].Length);", Limit::Memory),
        ("System.Runtime.InteropServices.Marshal.AllocHGlobal(2_000_000_000);", Limit::Memory),
        ("while (true) Console.WriteLine(new string('x', 999));", Limit::Output),
        ("Console.OpenStandardOutput().Write(new byte[20_000_000]);", Limit::Output),
    ];
    for (source, limit) in programs {
        let outcome = run(session, source);
        assert_eq!(outcome.ending, Ending::Limit(limit), "{source}");
        assert!(outcome.stdout.len() <= patient().output_bytes);
    }
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn processes_and_threads_are_capped() {
    let dotnet = Dotnet::default();
    let session = &mut dotnet.session(far_off());
    assert_eq!(thrown(session, "System.Diagnostics.Process.Start(Environment.ProcessPath);"), "Win32Exception");

    let threads = "var done = new ManualResetEvent(false); int started = 0;
        try { for (; started < 1000; started++) new Thread(() => done.WaitOne()).Start(); }
        catch (OutOfMemoryException) { }
        done.Set();
        Console.Write(started);";
    assert!((2..1000).contains(&run(session, threads).stdout.parse::<u32>().unwrap()));
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn a_run_that_hangs_or_crashes_fails_alone() {
    let dotnet = Dotnet::default();
    let source = r#"var word = Console.ReadLine();
        if (word == "hang") Thread.Sleep(-1);
        Func<int, int> deeper = null;
        deeper = n => deeper(n) + 1;
        Console.Write(word == "crash" ? deeper(0) : 1);"#;
    let budget = Budget { time: Duration::from_secs(10), ..patient() };
    let outcomes = run_within(&mut dotnet.session(far_off()), budget, source, &["hang", "crash", "fine"]);
    let endings: Vec<&Ending> = outcomes.iter().map(|outcome| &outcome.ending).collect();
    assert_eq!(endings, [&Ending::Limit(Limit::Deadline), &Ending::Threw, &Ending::Finished]);
}

#[test]
#[ignore = "needs a .NET SDK and bubblewrap"]
fn the_jobs_deadline_ends_a_run() {
    let dotnet = Dotnet::default();
    dotnet.warm().unwrap();
    let inputs = [Input::Stdin("")];
    let task = Task {
        source: "Thread.Sleep(-1);",
        entry: &Entry::Console,
        inputs: &inputs,
        budget: patient(),
        explain: false,
    };
    assert_eq!(dotnet.session(Instant::now() + Duration::from_secs(1)).judge(&task), Err(Error::Deadline));
}
