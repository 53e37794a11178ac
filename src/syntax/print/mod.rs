//! Trees back to text or to tokens.

mod shapes;
mod sinks;

use shapes::{Piece, shape};
use sinks::{Sink, TextSink};

use super::{Kind, Layout, Modifiers, NodeId, Symbol, Tree};

/// The node as C#. Subtrees that were parsed are copied as written; the rest is printed in `layout`.
/// It adds no parentheses, and the first line has no indent. It adds braces only to keep an `else` with its `if`.
pub fn print(tree: &Tree, id: NodeId, layout: &Layout) -> String {
    let mut sink = TextSink::new(layout);
    Printer { tree, sink: &mut sink }.node(id);
    sink.finish()
}

/// Appends the symbols of the tokens that [`print()`] would give, without allocating.
pub fn push_tokens(tree: &Tree, id: NodeId, tokens: &mut Vec<Symbol>) {
    Printer { tree, sink: tokens }.node(id);
}

/// In the order in which people write them. `implicit` and `explicit` are part of an operator's shape.
const MODIFIER_WORDS: [(Modifiers, &str); 22] = [
    (Modifiers::GLOBAL, "global"),
    (Modifiers::USING, "using"),
    (Modifiers::PUBLIC, "public"),
    (Modifiers::PRIVATE, "private"),
    (Modifiers::PROTECTED, "protected"),
    (Modifiers::INTERNAL, "internal"),
    (Modifiers::NEW, "new"),
    (Modifiers::STATIC, "static"),
    (Modifiers::CONST, "const"),
    (Modifiers::ABSTRACT, "abstract"),
    (Modifiers::VIRTUAL, "virtual"),
    (Modifiers::SEALED, "sealed"),
    (Modifiers::OVERRIDE, "override"),
    (Modifiers::READONLY, "readonly"),
    (Modifiers::REQUIRED, "required"),
    (Modifiers::PARTIAL, "partial"),
    (Modifiers::RECORD, "record"),
    (Modifiers::THIS, "this"),
    (Modifiers::REF, "ref"),
    (Modifiers::OUT, "out"),
    (Modifiers::IN, "in"),
    (Modifiers::PARAMS, "params"),
];

struct Printer<'a, S> {
    tree: &'a Tree,
    sink: &'a mut S,
}

impl<S: Sink> Printer<'_, S> {
    fn node(&mut self, id: NodeId) {
        let tree = self.tree;
        // The `Local` of a header was written without its `;`, and the parts of `var (a, b)` without their `var`.
        let is_partial = match tree.kind(id) {
            Kind::Local => !tree.written(id).ends_with(';'),
            Kind::Tuple => tree.modifiers(id).has(Modifiers::IMPLICIT),
            _ => false,
        };
        if is_partial || !self.sink.copy(tree, id) {
            self.pieces(id, shape(tree, id));
        }
    }

    fn pieces(&mut self, id: NodeId, pieces: &[Piece]) {
        for piece in pieces {
            self.piece(id, *piece);
        }
    }

    fn piece(&mut self, id: NodeId, piece: Piece) {
        let tree = self.tree;
        let child = |position| tree.child(id, position);
        let from = |position| tree.children(id).get(position..).unwrap_or_default();
        match piece {
            Piece::Word(word) => self.sink.word(word),
            Piece::Blank => self.sink.blank(),
            Piece::Line => self.sink.line(),
            Piece::Name => self.sink.name(tree, tree.symbol(id)),
            Piece::Symbol => self.sink.symbol(tree, tree.symbol(id)),
            Piece::Operator => self.sink.word(tree.op(id).text()),
            Piece::Assignment => self.sink.assignment(tree.op(id)),
            Piece::Modifiers => self.modifiers(tree.modifiers(id)),
            Piece::Child(position) => self.node(child(position)),
            Piece::IfChild(position, pieces) if child(position).present().is_some() => self.pieces(id, pieces),
            Piece::IfItems(position, pieces) if !tree.children(child(position)).is_empty() => self.pieces(id, pieces),
            Piece::IfNamed(pieces) if tree.symbol(id) != Symbol::NONE => self.pieces(id, pieces),
            Piece::IfChild(..) | Piece::IfItems(..) | Piece::IfNamed(_) => {}
            Piece::Commas(first) => self.joined(from(first), &[Piece::Word(","), Piece::Blank]),
            Piece::Joined(separator) => self.joined(from(0), separator),
            Piece::Each(position, separator) => self.joined(tree.children(child(position)), separator),
            Piece::Braced(first) => self.braced(from(first)),
            Piece::Members(position) => self.braced(tree.children(child(position))),
            Piece::Indented(position) => self.indented(tree.children(child(position))),
            Piece::BeforeBrace => self.sink.beside_brace(),
            Piece::Body(position) => self.body(child(position)),
            Piece::Embedded(position) => self.embedded(child(position)),
            Piece::Header(position) => self.header(child(position)),
            Piece::Branches => self.branches(child(1), child(2)),
            Piece::Ranks => self.array_type(id),
            Piece::Designation => self.designation(id),
            Piece::TypeParameters(position) => self.type_parameters(child(position)),
            Piece::Constraints(position) => self.constraints(child(position)),
        }
    }

    fn modifiers(&mut self, modifiers: Modifiers) {
        if modifiers == Modifiers::NONE {
            return;
        }
        for (_, word) in MODIFIER_WORDS.iter().filter(|(one, _)| modifiers.has(*one)) {
            self.sink.word(word);
            self.sink.blank();
        }
    }

    fn joined(&mut self, items: &[NodeId], separator: &[Piece]) {
        for (index, &item) in items.iter().enumerate() {
            if index > 0 {
                self.pieces(item, separator);
            }
            self.node(item);
        }
    }

    fn indented(&mut self, items: &[NodeId]) {
        self.sink.indent(1);
        for &item in items {
            self.sink.line();
            self.node(item);
        }
        self.sink.indent(-1);
    }

    fn braced(&mut self, items: &[NodeId]) {
        self.sink.word("{");
        self.indented(items);
        self.sink.line();
        self.sink.word("}");
    }

    fn body(&mut self, body: NodeId) {
        match self.tree.kind(body) {
            Kind::Block => self.embedded(body),
            Kind::Arrow => {
                self.sink.blank();
                self.node(body);
                self.sink.word(";");
            }
            _ => self.sink.word(";"),
        }
    }

    fn embedded(&mut self, statement: NodeId) {
        if self.tree.kind(statement) != Kind::Block {
            return self.indented(&[statement]);
        }
        self.sink.beside_brace();
        self.node(statement);
    }

    fn header(&mut self, part: NodeId) {
        match self.tree.kind(part) {
            Kind::List if self.tree.children(part).len() == 1 => self.header(self.tree.child(part, 0)),
            Kind::Local => self.pieces(part, &[Piece::Child(0), Piece::Blank, Piece::Commas(1)]),
            _ => self.node(part),
        }
    }

    fn branches(&mut self, then: NodeId, otherwise: NodeId) {
        let Some(otherwise) = otherwise.present() else { return self.embedded(then) };
        let needs_braces = self.would_take_else(then);
        if needs_braces {
            self.sink.beside_brace();
            self.braced(&[then]);
        } else {
            self.embedded(then);
        }
        if needs_braces || self.tree.kind(then) == Kind::Block {
            self.sink.beside_brace();
        } else {
            self.sink.line();
        }
        self.sink.word("else");
        if self.tree.kind(otherwise) != Kind::If {
            return self.embedded(otherwise);
        }
        self.sink.blank();
        self.node(otherwise);
    }

    fn would_take_else(&self, statement: NodeId) -> bool {
        let last = self.tree.children(statement).last().and_then(|last| last.present());
        match self.tree.kind(statement) {
            Kind::If | Kind::While | Kind::For | Kind::Foreach | Kind::UsingStatement | Kind::Labelled => {
                last.is_none_or(|last| self.would_take_else(last))
            }
            _ => false,
        }
    }

    fn array_type(&mut self, outermost: NodeId) {
        let tree = self.tree;
        let chain = || std::iter::successors(Some(outermost), |&node| Some(tree.child(node, 0)));
        let is_array = |node: &NodeId| tree.kind(*node) == Kind::ArrayType;
        self.node(chain().find(|node| !is_array(node)).unwrap_or_default());
        for rank in chain().take_while(is_array) {
            let sizes = tree.children(rank).get(1..).unwrap_or_default();
            self.sink.word("[");
            self.joined(sizes, &[Piece::Word(",")]);
            self.sink.word("]");
        }
    }

    fn designation(&mut self, id: NodeId) {
        if self.tree.kind(id) != Kind::Tuple {
            return self.sink.name(self.tree, self.tree.symbol(id));
        }
        self.sink.word("(");
        for (index, &part) in self.tree.children(id).iter().enumerate() {
            if index > 0 {
                self.pieces(id, &[Piece::Word(","), Piece::Blank]);
            }
            self.designation(part);
        }
        self.sink.word(")");
    }

    fn type_parameters(&mut self, list: NodeId) {
        self.pieces(list, &[Piece::IfChild(0, &[Piece::Word("<"), Piece::Commas(0), Piece::Word(">")])]);
    }

    fn constraints(&mut self, list: NodeId) {
        use Piece::{Blank, Name, Word};
        for &parameter in self.tree.children(list) {
            for (index, &constraint) in self.tree.children(parameter).iter().enumerate() {
                let lead: &[Piece] =
                    if index == 0 { &[Blank, Word("where"), Blank, Name, Blank, Word(":")] } else { &[Word(",")] };
                self.pieces(parameter, lead);
                self.sink.blank();
                match self.tree.name(constraint) {
                    "new" => self.pieces(constraint, &[Word("new"), Word("("), Word(")")]),
                    word @ ("class" | "struct") => self.sink.word(word),
                    _ => self.node(constraint),
                }
            }
        }
    }
}
