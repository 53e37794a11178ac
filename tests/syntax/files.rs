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
