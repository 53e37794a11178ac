//! The names that a student may have meant: C#'s, the library's, and their counterparts in other languages.

use std::sync::LazyLock;

use crate::engine::library;

pub struct Class {
    pub namespace: &'static str,
    pub name: &'static str,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub name: &'static str,
    pub owner: &'static str,
    pub is_static: bool,
    pub is_method: bool,
    pub is_extension: bool,
}

pub static CLASSES: LazyLock<Vec<Class>> = LazyLock::new(|| {
    library::classes()
        .iter()
        .map(|class| Class { namespace: class.namespace, name: class_name(class.header) })
        .collect()
});

/// Each once, whatever its overloads.
pub static MEMBERS: LazyLock<Vec<Member>> = LazyLock::new(|| {
    let mut members = Vec::new();
    for class in library::classes() {
        let owner = class_name(class.header);
        members.extend(class.members.iter().filter_map(|member| read_member(member.signature, owner)));
        let constants = class.header.split_once('{').into_iter().flat_map(|(_, list)| list.split(','));
        let names = constants.filter_map(|constant| constant.split_whitespace().next());
        members.extend(names.map(|name| Member {
            name,
            owner,
            is_static: true,
            is_method: false,
            is_extension: false,
        }));
    }
    members.sort();
    members.dedup();
    members
});

#[rustfmt::skip]
pub const STATEMENT_WORDS: &[&str] = &[
    "return", "if", "else", "for", "foreach", "while", "do", "switch", "case", "default", "break", "continue", "new",
    "throw", "try", "catch", "using", "namespace", "class", "public", "private", "static", "const", "in", "out",
];
pub const TYPE_WORDS: &[&str] =
    &["int", "string", "double", "bool", "char", "long", "var", "void", "decimal", "float", "byte", "object"];
pub const VALUE_WORDS: &[&str] = &["true", "false", "null"];

/// Types and values of other languages, in lower case.
#[rustfmt::skip]
pub const FOREIGN_NAMES: &[(&str, &str)] = &[
    ("boolean", "bool"), ("integer", "int"), ("character", "char"), ("str", "string"), ("auto", "var"), ("let", "var"),
    ("hashmap", "Dictionary"), ("map", "Dictionary"), ("arraylist", "List"), ("vector", "List"), ("set", "HashSet"),
    ("stringbuffer", "StringBuilder"), ("arrays", "Array"), ("none", "null"), ("nil", "null"),
    ("int_max", "int.MaxValue"), ("int_min", "int.MinValue"), ("print", "Console.WriteLine"),
    ("printf", "Console.Write"), ("input", "Console.ReadLine"),
];

/// Members of other languages or of other classes, in lower case, and what may stand for each.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("length", "Length Count"), ("size", "Length Count"), ("count", "Length Count"), ("len", "Length Count"),
    ("strlen", "Length"), ("lenght", "Length Count"), ("append", "Add"), ("push", "Add Enqueue"), ("push_back", "Add"),
    ("add", "Push Enqueue Append"), ("put", "Add"), ("top", "Peek"), ("pop", "Dequeue"), ("includes", "Contains"),
    ("contains", "ContainsKey"), ("find", "IndexOf"), ("tolowercase", "ToLower"), ("touppercase", "ToUpper"),
    ("lower", "ToLower"), ("upper", "ToUpper"), ("strip", "Trim"), ("substr", "Substring"), ("replaceall", "Replace"),
    ("parseint", "Parse"), ("parsedouble", "Parse"), ("valueof", "Parse"), ("toint", "ToInt32"), ("tolong", "ToInt64"),
    ("tofloat", "ToSingle"), ("ceil", "Ceiling"), ("power", "Pow"), ("avg", "Average"), ("filter", "Where"),
    ("map", "Select"), ("println", "WriteLine"), ("print", "Write"), ("max_value", "MaxValue"), ("min_value", "MinValue"),
    ("maxvalue", "Max"), ("minvalue", "Min"), ("tochararray", "ToArray"),
];

pub fn is_synonym(written: &str, meant: &str) -> bool {
    SYNONYMS.iter().any(|(word, others)| word.eq_ignore_ascii_case(written) && others.split(' ').any(|it| it == meant))
}

const KEYWORD_CLASSES: &[(&str, &str)] = &[
    ("string", "String"),
    ("char", "Char"),
    ("int", "Int32"),
    ("long", "Int64"),
    ("double", "Double"),
    ("float", "Single"),
    ("decimal", "Decimal"),
    ("bool", "Boolean"),
];

/// The class that holds the members of a type, such as `List` for `List<int>`.
pub fn class_of(type_name: &str) -> &str {
    match KEYWORD_CLASSES.iter().find(|pair| pair.0 == type_name) {
        Some(pair) => pair.1,
        None if type_name.ends_with(']') => "Array",
        None => type_name.split('<').next().unwrap_or(type_name),
    }
}

/// A class as people write it.
pub fn keyword_for(class: &str) -> &str {
    KEYWORD_CLASSES.iter().find(|pair| pair.1 == class).map_or(class, |pair| pair.0)
}

fn class_name(header: &'static str) -> &'static str {
    last_name(header.split([':', '{', '(']).next().unwrap_or(header))
}

/// The last word, without its type parameters.
fn last_name(text: &'static str) -> &'static str {
    let text = text.trim_end();
    let text = if text.ends_with('>') { text.rsplit_once('<').map_or(text, |parts| parts.0) } else { text };
    text.rsplit([' ', '.']).next().unwrap_or(text)
}

fn read_member(signature: &'static str, owner: &'static str) -> Option<Member> {
    let is_special = ["new(", "operator ", "implicit ", "explicit "].iter().any(|start| signature.starts_with(start));
    if is_special || signature.contains("this[") {
        return None;
    }
    let (head, parameters) = signature.split_once('(').map_or((signature, None), |(head, rest)| (head, Some(rest)));
    let is_extension = parameters.is_some_and(|parameters| parameters.starts_with("this "));
    let is_static = !is_extension && (head.starts_with("static ") || head.starts_with("const "));
    let name = last_name(head);
    name.starts_with(char::is_uppercase).then_some(Member {
        name,
        owner,
        is_static,
        is_method: parameters.is_some(),
        is_extension,
    })
}
