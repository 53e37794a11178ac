//! The declarations and statements of a text, as tree-sitter's C# grammar reads them.
//!
//! The grammar misreads many expressions (`F(a * b)` declares a pointer, `(a) - 1` is a cast), and they
//! are most of its work. So it is shown a skeleton, with names, conditions and values masked:
//! `int n = F(a * b); if (n > 0) n--;` becomes `int a = a ; if ( a ) a -- ;`.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser};

use super::lexer::{Token, TokenKind};

/// What a member or a statement is, where its first word does not tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A field or a local.
    Variable,
    /// A method or a local function.
    Method,
    Constructor,
    /// Or an indexer.
    Property,
    Operator,
    Expression,
}

/// Empty for a text that the grammar refuses, and silent on what was masked.
#[derive(Default)]
pub struct Outline {
    /// By the index of the first token, in order.
    forms: Vec<(usize, Form)>,
}

impl Outline {
    pub fn of(tokens: &[Token]) -> Outline {
        thread_local! {
            static GRAMMAR: RefCell<Option<Grammar>> = RefCell::new(Grammar::new());
        }
        let skeleton = Skeleton::of(tokens);
        GRAMMAR.with_borrow_mut(|grammar| grammar.as_mut()?.outline(&skeleton)).unwrap_or_default()
    }

    pub fn form_at(&self, token: usize) -> Option<Form> {
        self.forms.binary_search_by_key(&token, |&(first, _)| first).ok().map(|index| self.forms[index].1)
    }
}

struct Grammar {
    parser: Parser,
    /// By the grammar's number for a kind of node.
    forms: Vec<Option<Form>>,
}

impl Grammar {
    fn new() -> Option<Grammar> {
        let language = tree_sitter::Language::from(tree_sitter_c_sharp::LANGUAGE);
        let mut parser = Parser::new();
        parser.set_language(&language).ok()?;
        let forms = (0..language.node_kind_count() as u16).map(|id| match language.node_kind_for_id(id)? {
            "field_declaration" | "local_declaration_statement" => Some(Form::Variable),
            "method_declaration" | "local_function_statement" => Some(Form::Method),
            "constructor_declaration" => Some(Form::Constructor),
            "property_declaration" | "indexer_declaration" => Some(Form::Property),
            "operator_declaration" | "conversion_operator_declaration" => Some(Form::Operator),
            "expression_statement" => Some(Form::Expression),
            _ => None,
        });
        Some(Grammar { forms: forms.collect(), parser })
    }

    fn outline(&mut self, skeleton: &Skeleton) -> Option<Outline> {
        let text = skeleton.text.as_bytes();
        // The grammar's recovery from an error is slow, and so are its ambiguities when they nest.
        let mut rounds = 20 + skeleton.starts.len() / 4;
        let mut watch = |state: &ParseState| {
            rounds = rounds.saturating_sub(1);
            if state.has_error() || rounds == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.parser.reset();
        let options = ParseOptions::new().progress_callback(&mut watch);
        let mut read = |offset: usize, _| text.get(offset..).unwrap_or_default();
        let tree = self.parser.parse_with_options(&mut read, None, Some(options))?;
        if tree.root_node().has_error() {
            return None;
        }
        let mut forms = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let form = self.forms.get(usize::from(node.kind_id())).copied().flatten();
            forms.extend(form.and_then(|form| Some((skeleton.token_at(node.start_byte())?, form))));
            if !matches!(form, Some(Form::Variable | Form::Expression)) && cursor.goto_first_child() {
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return Some(Outline { forms });
                }
            }
        }
    }
}

struct Skeleton {
    text: String,
    /// For each token that is shown, its offset in `text` and its index.
    starts: Vec<(usize, usize)>,
}

impl Skeleton {
    fn of(tokens: &[Token]) -> Skeleton {
        let mut skeleton = Skeleton { text: String::new(), starts: Vec::with_capacity(tokens.len()) };
        let mut index = 0;
        while index + 1 < tokens.len() {
            let (shown, next) = mask(tokens, index);
            skeleton.starts.push((skeleton.text.len(), index));
            skeleton.text.push_str(shown);
            skeleton.text.push(' ');
            index = next;
        }
        skeleton
    }

    fn token_at(&self, offset: usize) -> Option<usize> {
        self.starts.binary_search_by_key(&offset, |&(start, _)| start).ok().map(|found| self.starts[found].1)
    }
}

/// What the grammar sees of the tokens from `index` on, and the first token that this leaves.
fn mask<'a>(tokens: &[Token<'a>], index: usize) -> (&'a str, usize) {
    let token = &tokens[index];
    let previous = &tokens[index.saturating_sub(1)];
    let past_group = index.max(token.partner as usize) + 1;
    let has_value = tokens[index + 1].text != ";";
    match (token.kind, token.text) {
        (_, "get" | "set" | "init" | "record" | "yield" | "where" | "when" | "global") => (token.text, index + 1),
        (TokenKind::Identifier, _) => ("a", index + 1),
        (TokenKind::Integer | TokenKind::Real | TokenKind::Char | TokenKind::String, _) => ("0", index + 1),
        (TokenKind::StringStart, _) => ("0", past_group),
        (_, "=" | "+=" | "-=" | "*=" | "/=" | "%=") => ("= a", end_of_value(tokens, index + 1)),
        (_, "=>") => ("=> a", end_of_value(tokens, index + 1)),
        (_, "return" | "throw") if has_value => ("return a", end_of_value(tokens, index + 1)),
        (_, "using") if tokens.get(index + 2).is_some_and(|next| matches!(next.text, "." | ";")) => {
            ("", (end_of_value(tokens, index + 1) + 1).min(tokens.len() - 1))
        }
        (_, "*") => ("/", index + 1),
        (_, "(") => match previous.text {
            "for" => ("( ; ; )", past_group),
            "foreach" => ("( a a in a )", past_group),
            "if" | "while" | "switch" | "catch" | "when" | "using" | "lock" => ("( a )", past_group),
            _ if previous.kind == TokenKind::Identifier && index > 0 => ("( )", past_group),
            _ => ("(", index + 1),
        },
        _ => (token.text, index + 1),
    }
}

fn end_of_value(tokens: &[Token], mut index: usize) -> usize {
    while index + 1 < tokens.len() && !matches!(tokens[index].text, ";" | ")" | "]" | "}") {
        index = index.max(tokens[index].partner as usize) + 1;
    }
    index
}
