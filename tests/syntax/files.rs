//! Files as people save them.

use sarf::syntax::{Position, decode};

use crate::{outline, parsed};

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "var име = \"Привет\";\r\n";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        text.as_bytes().to_vec(),
        [b"\xef\xbb\xbf", text.as_bytes()].concat(),
        [b"\xff\xfe", &little[..]].concat(),
        [b"\xfe\xff", &big[..]].concat(),
        little,
        big,
        b"var \xe8\xec\xe5 = \"\xcf\xf0\xe8\xe2\xe5\xf2\";\r\n".to_vec(),
    ] {
        assert_eq!(decode(&bytes), text);
    }
    assert_eq!(decode(b"var gr\xf6\xdfe = \"caf\xe9\";"), "var größe = \"café\";");
    assert_eq!(decode(b"F(\x93a\x94);"), "F(“a”);");
}

#[test]
fn blanks_and_directives_change_neither_tree_nor_lines() {
    let clean = "\nint a = 1; // one\nF(a);\n";
    let expected = outline(&parsed(clean), parsed(clean).root());
    for source in [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\u{a0}"),
        clean.replace(' ', "\t"),
        format!("{clean}\u{1a}"),
        format!("#region Sum{clean}#endregion"),
        format!("#if !DEBUG && (true || A){clean}#else\nit's not code\n#endif"),
    ] {
        let tree = parsed(&source);
        assert_eq!(outline(&tree, tree.root()), expected);
        assert_eq!(Position::of(&source, tree.span(tree.child(tree.root(), 1)).start), Position { line: 3, column: 1 });
    }
}

#[test]
fn every_saved_form_gets_the_same_edits() {
    let clean = "\nclass Program\n{\n    static int CountWords(string text)\n    {\n        // Брой на думите\n        \
                 var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries)\n        return words.Length + 1;\n    }\n}\n";
    let file = tempfile::NamedTempFile::new().unwrap();
    let edits = |bytes: &[u8]| -> Vec<_> {
        std::fs::write(&file, bytes).unwrap();
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_sarf"))
            .args(["repair", concat!(env!("CARGO_MANIFEST_DIR"), "/examples/word-count"), "--json"])
            .arg(file.path())
            .output()
            .unwrap();
        let reply: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let words = |text: &serde_json::Value| text.as_str().unwrap_or("").split_whitespace().collect::<String>();
        let edits = reply["edits"].as_array().unwrap().iter();
        edits.map(|edit| (edit["line"].as_u64().unwrap(), words(&edit["old"]), words(&edit["new"]))).collect()
    };
    let expected = edits(clean.as_bytes());
    assert_eq!(expected.iter().map(|edit| edit.0).collect::<Vec<_>>(), [7, 8]);
    for bytes in [
        encoding_rs::WINDOWS_1251.encode(clean).0.into_owned(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.replace('\n', "\r").into(),
        clean.replace("    ", "\t").into(),
        clean.replace("    ", "\u{a0}\u{a0}").replace(" + ", "\u{a0}+\u{a0}").into(),
        format!("\u{feff}#region Words{clean}#endregion\n\u{1a}").replace('\n', "\r\n").into(),
    ] {
        assert_eq!(edits(&bytes), expected, "{}", decode(&bytes));
    }
}
