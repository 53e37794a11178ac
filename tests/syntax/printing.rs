//! What is printed reads back as the same tree.

use sarf::syntax::{
    Kind, Label, Layout, NodeId, Op, Span, Symbol, Tree, needs_parentheses, print, push_tokens, token_spans,
};

use crate::{outline, parsed, unparsed};

#[rustfmt::skip]
const BINARY: [Op; 20] = [
    Op::Add, Op::Subtract, Op::Multiply, Op::Divide, Op::Remainder, Op::ShiftLeft, Op::ShiftRight, Op::BitAnd,
    Op::BitOr, Op::Xor, Op::And, Op::Or, Op::Coalesce, Op::Equal, Op::NotEqual, Op::Less, Op::LessOrEqual,
    Op::Greater, Op::GreaterOrEqual, Op::UnsignedShiftRight,
];

struct Generator {
    tree: Tree,
    random: fastrand::Rng,
}

impl Generator {
    fn named(&mut self, kind: Kind, name: &str, children: &[NodeId]) -> NodeId {
        let symbol = self.tree.intern(name);
        self.add(Label::new(kind).with_symbol(symbol), children)
    }

    fn add(&mut self, label: Label, children: &[NodeId]) -> NodeId {
        let mut children = children.to_vec();
        for (position, child) in children.iter_mut().enumerate() {
            if needs_parentheses(label, position, self.tree.label(*child)) {
                *child = self.tree.add(Label::new(Kind::Paren), &[*child], Span::default());
            }
        }
        self.tree.add(label, &children, Span::default())
    }

    fn expression(&mut self, depth: u32) -> NodeId {
        if depth == 0 {
            let (kind, text) = [(Kind::Name, "a"), (Kind::Name, "b"), (Kind::Integer, "1")][self.random.usize(..3)];
            return self.named(kind, text, &[]);
        }
        let [first, second, third] = [(); 3].map(|()| {
            let depth = self.random.u32(..depth);
            self.expression(depth)
        });
        let int = self.named(Kind::Predefined, "int", &[]);
        let mut with_op = |kind, ops: &[Op]| Label::new(kind).with_op(ops[self.random.usize(..ops.len())]);
        let binary = with_op(Kind::Binary, &BINARY);
        let prefix = with_op(Kind::Prefix, &[Op::Add, Op::Subtract, Op::Not, Op::Complement, Op::Decrement]);
        let assign = with_op(Kind::Assign, &[Op::None, Op::Add, Op::ShiftRight, Op::Coalesce]);
        match self.random.u8(..18) {
            0 => self.add(prefix, &[first]),
            1 => self.add(assign, &[first, second]),
            2 => self.add(Label::new(Kind::Postfix).with_op(Op::Increment), &[first]),
            3 => self.add(Label::new(Kind::Conditional), &[first, second, third]),
            4 => self.add(Label::new(Kind::Cast), &[int, first]),
            5 => self.add(Label::new(Kind::Index), &[first, second]),
            6 => self.named(Kind::Member, "Length", &[first]),
            7 | 8 => self.add(Label::new(Kind::Paren), &[first]),
            9 => {
                let callee = self.named(Kind::Name, "F", &[]);
                self.add(Label::new(Kind::Call), &[callee, first])
            }
            10 => {
                let null = self.add(Label::new(Kind::Null), &[]);
                self.add(Label::new(Kind::Is), &[first, null])
            }
            11 => {
                let hole = self.add(Label::new(Kind::Hole), &[first, NodeId::ABSENT, NodeId::ABSENT]);
                self.named(Kind::Interpolated, "$\"", &[hole])
            }
            _ => self.add(binary, &[first, second]),
        }
    }
}

#[test]
fn random_expressions_read_back() {
    for seed in 0..4000 {
        let mut generator = Generator { tree: Tree::new(""), random: fastrand::Rng::with_seed(seed) };
        let expression = generator.expression(5);
        let text = print(&generator.tree, expression, &Layout::default());
        // C# itself reads `a < b > (c)` as a generic call.
        if ["< a > (", "< b > (", ".Length > ("].iter().any(|generic| text.contains(generic)) {
            continue;
        }
        let tree = parsed(&format!("return {text};"));
        let read = tree.child(tree.child(tree.root(), 0), 0);
        assert_eq!(outline(&tree, read), outline(&generator.tree, expression), "{text}");

        let mut tokens = Vec::new();
        push_tokens(&tree, read, &mut tokens);
        let written: Vec<Symbol> = token_spans(&text).iter().map(|span| Symbol::of(&text[span.range()])).collect();
        assert_eq!(tokens, written, "{text}");
    }
}

#[test]
fn the_engines_programs_read_back() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engine/programs");
    let files = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let mut compared = 0;
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "cs")) {
        let mut tree = parsed(&std::fs::read_to_string(&file).unwrap());
        let root = tree.root();
        // These can only be copied.
        if tree.descendants(root).any(|node| tree.kind(node) == Kind::Unsupported || tree.name(node).starts_with("$$"))
        {
            continue;
        }
        let copy = unparsed(&mut tree, root);
        let again = parsed(&print(&tree, copy, &Layout::default()));
        assert_eq!(outline(&again, again.root()), outline(&tree, root), "{}", file.display());
        compared += 1;
    }
    assert!(compared > 5);
}

#[test]
fn new_code_takes_the_students_layout() {
    let source = "void F() {\r\n\twhile (a) {\r\n\t\tb  =  1; // kept\r\n\t}\r\n}";
    let mut tree = parsed(source);
    let old = tree.descendants(tree.root()).find(|&node| tree.kind(node) == Kind::While).unwrap();
    let block = tree.add(Label::new(Kind::Block), &[old], Span::default());
    let guard = tree.add(Label::new(Kind::If), &[tree.child(old, 0), block, NodeId::ABSENT], Span::default());
    let layout = Layout::at(&tree, tree.span(old).start);
    assert_eq!(print(&tree, guard, &layout), "if (a) {\r\n\t\twhile (a) {\r\n\t\t\tb  =  1; // kept\r\n\t\t}\r\n\t}");
}

#[test]
fn an_else_stays_with_its_if() {
    let mut tree = parsed("if (a) F(); G();");
    let (inner, other) = (tree.child(tree.root(), 0), tree.child(tree.root(), 1));
    let outer = tree.add(Label::new(Kind::If), &[tree.child(inner, 0), inner, other], Span::default());
    assert_eq!(print(&tree, outer, &Layout::default()), "if (a)\n{\n    if (a) F();\n}\nelse\n    G();");
}
