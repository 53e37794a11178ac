//! `Console` and `Environment`, as under a grader: input and output are redirected, and there is no terminal.

use super::text::{self, NEW_LINE};
use super::{Class, Context, Layout, Outcome, Value, composite, member};

/// The overloads of `Write` and `WriteLine`, each of which calls `$write`, then further members.
macro_rules! writer_members {
    ($modifier:literal, $write:ident, [$($simple:literal)*], $($own:expr),* $(,)?) => {
        &[
            member(concat!($modifier, "void WriteLine()"), |context, args| {
                $write(context, args, |_, _, _| Ok(()), true)
            }),
            $(
                member(concat!($modifier, "void WriteLine(", $simple, " value)"), |context, args| {
                    $write(context, args, append_value, true)
                }),
                member(concat!($modifier, "void Write(", $simple, " value)"), |context, args| {
                    $write(context, args, append_value, false)
                }),
            )*
            writer_members!(@ $modifier, $write, "WriteLine(char[] buffer)", append_buffer, true),
            writer_members!(@ $modifier, $write, "Write(char[] buffer)", append_buffer, false),
            writer_members!(@ $modifier, $write, "WriteLine(char[] buffer, int index, int count)", append_part, true),
            writer_members!(@ $modifier, $write, "Write(char[] buffer, int index, int count)", append_part, false),
            writer_members!(
                @ $modifier, $write, "WriteLine(string format, object arg0)", composite::append_items, true
            ),
            writer_members!(@ $modifier, $write, "Write(string format, object arg0)", composite::append_items, false),
            writer_members!(
                @ $modifier, $write, "WriteLine(string format, object arg0, object arg1)", composite::append_items, true
            ),
            writer_members!(
                @ $modifier, $write, "Write(string format, object arg0, object arg1)", composite::append_items, false
            ),
            writer_members!(@ $modifier, $write, "WriteLine(string format, params object[] arg)", append_array, true),
            writer_members!(@ $modifier, $write, "Write(string format, params object[] arg)", append_array, false),
            $($own),*
        ]
    };
    (@ $modifier:literal, $write:ident, $signature:literal, $append:path, $ends_line:literal) => {
        member(concat!($modifier, "void ", $signature), |context, args| $write(context, args, $append, $ends_line))
    };
}

pub const CLASSES: &[Class] = &[
    Class::new(
        "System",
        "static class Console",
        writer_members![
            "static ",
            write,
            ["string" "int" "double" "char" "bool" "long" "decimal" "float" "uint" "ulong" "object"],
            member("static string ReadLine()", read_line),
            member("static int Read()", |context, _| read_unit(context, true)),
            member("static ConsoleKeyInfo ReadKey()", read_key),
            member("static ConsoleKeyInfo ReadKey(bool intercept)", read_key),
            member("static get TextReader In", |context, _| new_stream(context, false)),
            member("static get TextWriter Out", |context, _| new_stream(context, false)),
            member("static get TextWriter Error", |context, _| new_stream(context, true)),
            member("static get bool IsInputRedirected", |_, _| Ok(Value::bool(true))),
            member("static get bool IsOutputRedirected", |_, _| Ok(Value::bool(true))),
            member("static get ConsoleColor ForegroundColor", ask_terminal),
            member("static set ConsoleColor ForegroundColor", set_colour),
            member("static get ConsoleColor BackgroundColor", ask_terminal),
            member("static set ConsoleColor BackgroundColor", set_colour),
            member("static get string Title", ask_terminal),
            member("static set string Title", nothing),
            member("static get bool CursorVisible", ask_terminal),
            member("static set bool CursorVisible", nothing),
            member("static get Encoding OutputEncoding", ask_terminal),
            member("static set Encoding OutputEncoding", set_encoding),
            member("static get Encoding InputEncoding", ask_terminal),
            member("static set Encoding InputEncoding", set_encoding),
            member("static void ResetColor()", nothing),
            member("static void Clear()", nothing),
            member("static void Beep()", nothing),
            member("static void SetCursorPosition(int left, int top)", |context, args| {
                let is_valid = args.iter().all(|arg| arg.as_index() < i16::MAX as usize);
                if is_valid { Ok(Value::VOID) } else { Err(context.unsupported("a cursor outside the terminal")) }
            }),
        ],
    )
    .missing(
        "Beep BufferHeight BufferWidth CancelKeyPress CapsLock CursorLeft CursorSize CursorTop GetCursorPosition \
         IsErrorRedirected KeyAvailable LargestWindowHeight LargestWindowWidth MoveBufferArea NumberLock \
         OpenStandardError OpenStandardInput OpenStandardOutput SetBufferSize SetError SetIn SetOut SetWindowPosition \
         SetWindowSize TreatControlCAsInput WindowHeight WindowLeft WindowTop WindowWidth",
    ),
    Class::new(
        "System.IO",
        "abstract class TextWriter",
        writer_members![
            "",
            write_to,
            ["string" "int" "double" "char" "bool" "long" "decimal" "float" "uint" "ulong" "object"],
            member("void Flush()", nothing),
        ],
    )
    .missing(
        "Close CreateBroadcasting Dispose DisposeAsync Encoding FlushAsync FormatProvider NewLine Null Synchronized \
         WriteAsync WriteLineAsync",
    ),
    Class::new(
        "System.IO",
        "abstract class TextReader",
        &[
            member("string ReadLine()", read_line),
            member("int Read()", |context, _| read_unit(context, true)),
            member("int Peek()", |context, _| read_unit(context, false)),
            member("string ReadToEnd()", |context, _| {
                let rest = context.stdin();
                context.consume_stdin(rest.len());
                context.new_str(rest)
            }),
        ],
    )
    .missing("Close Dispose Null Read ReadAsync ReadBlock ReadBlockAsync ReadLineAsync ReadToEndAsync Synchronized"),
    Class::new(
        "System.Text",
        "abstract class Encoding",
        &[
            member("static get Encoding UTF8", |context, _| new_stream(context, false)),
            member("static get Encoding Default", |context, _| new_stream(context, false)),
        ],
    )
    .missing(
        "ASCII BigEndianUnicode BodyName Clone CodePage Convert EncodingName GetByteCount GetBytes GetCharCount \
         GetChars GetDecoder GetEncoder GetEncoding GetEncodings GetMaxByteCount GetMaxCharCount GetPreamble GetString \
         HeaderName IsSingleByte Latin1 Preamble RegisterProvider UTF32 UTF7 Unicode WebName",
    ),
    Class::new("System", "struct ConsoleKeyInfo", &[member("get char KeyChar", |_, _| Ok(Value::char(0)))])
        .missing("new Key Modifiers"),
    Class::new(
        "System",
        "enum ConsoleColor { Black, DarkBlue, DarkGreen, DarkCyan, DarkRed, DarkMagenta, DarkYellow, Gray, DarkGray, \
         Blue, Green, Cyan, Red, Magenta, Yellow, White }",
        &[],
    ),
    Class::new(
        "System",
        "static class Environment",
        &[
            member("static get string NewLine", |context, _| context.new_string(&[NEW_LINE])),
            member("static void Exit(int exitCode)", |context, args| Err(context.exit(args[0].as_int()))),
        ],
    )
    .missing(
        "CommandLine CpuUsage CurrentDirectory CurrentManagedThreadId ExitCode ExpandEnvironmentVariables FailFast \
         GetCommandLineArgs GetEnvironmentVariable GetEnvironmentVariables GetFolderPath GetLogicalDrives \
         HasShutdownStarted Is64BitOperatingSystem Is64BitProcess IsPrivilegedProcess MachineName OSVersion \
         ProcessCpuUsage ProcessId ProcessPath ProcessorCount SetEnvironmentVariable SpecialFolder SpecialFolderOption \
         StackTrace SystemDirectory SystemPageSize TickCount TickCount64 UserDomainName UserInteractive UserName \
         Version WorkingSet",
    ),
];

type Append = fn(&mut Context, &[Value], &mut Vec<u16>) -> Outcome<()>;

fn write(context: &mut Context, args: &[Value], append: Append, ends_line: bool) -> Outcome {
    context.with_text(|context, text| {
        append(context, args, text)?;
        if ends_line {
            text.push(NEW_LINE);
        }
        context.write(text)?;
        Ok(Value::VOID)
    })
}

/// What goes to `Console.Error` is formatted, since that may throw, and dropped.
fn write_to(context: &mut Context, args: &[Value], append: Append, ends_line: bool) -> Outcome {
    if context.wide(args[0])[0] == 0 {
        return write(context, &args[1..], append, ends_line);
    }
    context.with_text(|context, text| append(context, &args[1..], text)).map(|()| Value::VOID)
}

fn append_value(context: &mut Context, args: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
    text::append(context, args[0], text)
}

fn append_buffer(context: &mut Context, args: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
    text::append_characters(context, args[0], text)
}

fn append_part(context: &mut Context, args: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
    let buffer = context.require(args[0], "buffer")?;
    let index = super::bounds::non_negative(context, args[1], "index")?;
    let count = super::bounds::non_negative(context, args[2], "count")?;
    let Some(part) = context.items(buffer).get(index..index + count) else {
        return Err(context.throw("ArgumentException", super::bounds::BAD_RANGE));
    };
    text.extend(part.iter().map(|item| item.as_char()));
    context.charge(count / 4)
}

/// The console takes a null array for two null items.
fn append_array(context: &mut Context, args: &[Value], text: &mut Vec<u16>) -> Outcome<()> {
    if args[1].is_null() {
        return composite::append_items(context, &[args[0], Value::NULL, Value::NULL], text);
    }
    composite::append_array(context, args, text)
}

fn read_line(context: &mut Context, _: &[Value]) -> Outcome {
    let input = context.stdin();
    if input.is_empty() {
        return Ok(Value::NULL);
    }
    let (line, rest) =
        input.split_at(input.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(input.len()));
    context.consume_stdin(line.len() + if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) });
    context.charge(4 + line.len() / 4)?;
    context.new_str(line)
}

fn read_unit(context: &mut Context, consumes: bool) -> Outcome {
    let Some(letter) = context.stdin().chars().next() else { return Ok(Value::int(-1)) };
    if letter.len_utf16() > 1 {
        return Err(context.unsupported("reading half of a surrogate pair"));
    }
    if consumes {
        context.consume_stdin(letter.len_utf8());
    }
    Ok(Value::int(letter as i32))
}

fn read_key(context: &mut Context, _: &[Value]) -> Outcome {
    let message = "Cannot read keys when either application does not have a console or when console input has been \
                   redirected. Try Console.Read.";
    Err(context.throw("InvalidOperationException", message))
}

fn new_stream(context: &mut Context, is_dropped: bool) -> Outcome {
    let (value, object) = context.allocate(context.returns, Layout::Opaque, 0)?;
    object.words[0] = is_dropped.into();
    Ok(value)
}

fn set_colour(context: &mut Context, args: &[Value]) -> Outcome {
    if args[0].as_index() < 16 { Ok(Value::VOID) } else { Err(context.unsupported("a ConsoleColor that has no name")) }
}

/// The only encoding that a program can name is UTF-8, which the console already has.
fn set_encoding(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "value").map(|_| Value::VOID)
}

fn ask_terminal(context: &mut Context, _: &[Value]) -> Outcome {
    Err(context.unsupported("reading the state of the terminal"))
}

fn nothing(_: &mut Context, _: &[Value]) -> Outcome {
    Ok(Value::VOID)
}
