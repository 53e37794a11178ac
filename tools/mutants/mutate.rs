//! Small changes to a program's text, of the kinds that repair tries.

use fastrand::Rng;
use sarf::syntax::{Kind, NodeId, Span, Tree};

type Mutation = fn(&mut Mutator) -> Option<String>;

const MUTATIONS: [(&str, Mutation); 16] = [
    ("operator", |mutator| mutator.operator()),
    ("operator", |mutator| mutator.assignment_operator()),
    ("constant", |mutator| mutator.constant()),
    ("constant", |mutator| mutator.off_by_one()),
    ("variable", |mutator| mutator.variable()),
    ("type", |mutator| mutator.declared_type()),
    ("cast", |mutator| mutator.cast()),
    ("member", |mutator| mutator.sibling_member()),
    ("delete", |mutator| mutator.delete_statement()),
    ("move", |mutator| mutator.move_statement()),
    ("insert", |mutator| mutator.insert_statement()),
    ("control", |mutator| mutator.control()),
    ("condition", |mutator| mutator.condition()),
    ("swap", |mutator| mutator.swap_operands()),
    ("swap", |mutator| mutator.replace_expression()),
    ("swap", |mutator| mutator.unwrap_expression()),
];

const OPERATORS: [&[&str]; 4] = [
    &["+", "-", "*", "/", "%"],
    &["<", "<=", ">", ">=", "==", "!="],
    &["&&", "||", "&", "|", "^", "==", "??"],
    &["<<", ">>", "&", "|", "^", "+", "*"],
];

const TYPES: [&str; 16] = [
    "int", "long", "double", "float", "decimal", "char", "string", "bool", "byte", "short", "uint", "ulong", "object",
    "var", "long", "double",
];

const SIBLINGS: [&[&str]; 14] = [
    &["Min", "Max", "Sum", "Average", "Count", "First", "Last", "Pow"],
    &["Floor", "Ceiling", "Round", "Truncate", "Abs", "Sqrt", "Sign"],
    &["Write", "WriteLine"],
    &["ReadLine", "Read"],
    &["Length", "Count"],
    &["ToUpper", "ToLower", "Trim", "TrimStart", "TrimEnd", "ToString", "ToCharArray"],
    &["IndexOf", "LastIndexOf", "Contains", "StartsWith", "EndsWith", "Equals", "CompareTo"],
    &["Add", "Remove", "RemoveAt", "Contains", "ContainsKey", "Append"],
    &["Substring", "Remove", "Insert", "Replace", "PadLeft", "Split"],
    &["OrderBy", "OrderByDescending", "ThenBy", "ThenByDescending", "Select", "Where", "Any", "All"],
    &["ToArray", "ToList", "Reverse", "Sort", "Distinct", "Clear"],
    &["Skip", "Take"],
    &["Key", "Value", "Keys", "Values"],
    &["MinValue", "MaxValue"],
];

/// One mutant of `tree` and its kind, or none if the kind drawn has no place in it. `donor` lends statements.
pub fn mutate(tree: &Tree, donor: &Tree, rng: &mut Rng) -> Option<(&'static str, String)> {
    let (kind, mutation) = rng.choice(MUTATIONS)?;
    Some((kind, mutation(&mut Mutator { tree, donor, rng })?))
}

struct Mutator<'a> {
    tree: &'a Tree,
    donor: &'a Tree,
    rng: &'a mut Rng,
}

impl Mutator<'_> {
    fn operator(&mut self) -> Option<String> {
        let node = self.any(&[Kind::Binary])?;
        let old = self.tree.op(node).text();
        let family = OPERATORS.iter().find(|family| family.contains(&old) && self.rng.u32(..10) > 0);
        let family = *family.or(self.rng.choice(&OPERATORS))?;
        let new = self.rng.choice(family)?;
        Some(self.replace(self.between_operands(node), &format!(" {new} ")))
    }

    fn assignment_operator(&mut self) -> Option<String> {
        let node = self.any(&[Kind::Assign, Kind::Postfix, Kind::Prefix])?;
        if self.tree.kind(node) == Kind::Assign {
            let new = self.rng.choice(["=", "=", "+=", "+=", "-=", "*=", "/=", "%=", "<<=", "|=", "=="])?;
            return Some(self.replace(self.between_operands(node), &format!(" {new} ")));
        }
        let forms = ["@++", "@--", "++@", "--@", "@ += 2", "@ *= 2", "@ + 1", "-@", "~@", "!@"];
        self.rewrite(node, self.tree.child(node, 0), &forms)
    }

    fn constant(&mut self) -> Option<String> {
        let node =
            self.any(&[Kind::Integer, Kind::Real, Kind::Char, Kind::String, Kind::Bool, Kind::Null, Kind::Text])?;
        let forms: &[&str] = match self.tree.kind(node) {
            Kind::Integer => &[
                "0",
                "1",
                "2",
                "-1",
                "10",
                "@0",
                "@.0",
                "@.5",
                "@L",
                "@m",
                "@f",
                "@u",
                "255",
                "256",
                "'0'",
                "int.MaxValue",
                "int.MinValue",
                "2147483648",
                "\"@\"",
            ],
            Kind::Real => &["0", "0.0", "1", "0.5", "-@", "@f", "@m", "@1", "1e20", "1e-7", "100"],
            Kind::Char => &["' '", "'a'", "'Z'", "'0'", "'\\0'", "97", "\"a\"", "(char)(@ + 1)"],
            Kind::String => &["\"\"", "\" \"", "null", "\"0\"", "' '", "\"{0}\"", "\"{1:F1}\"", "@ + @", "0"],
            Kind::Text => &["", "F0", "f1", "F3", "0.00", "0.##", "N2", "D2", "E2", "P1", "@ "],
            _ => &["true", "false", "null", "0", "default"],
        };
        self.rewrite(node, node, forms)
    }

    fn off_by_one(&mut self) -> Option<String> {
        let node = self.expression()?;
        self.rewrite(node, node, &["@ + 1", "@ - 1", "(@ + 1)", "(@ - 1)", "@ / 2", "@ * 2", "@ % 10", "@ * 1.0", "-@"])
    }

    fn variable(&mut self) -> Option<String> {
        let tree = self.tree;
        let declarations = nodes(tree, &[Kind::Declarator, Kind::Parameter, Kind::Declaration]);
        let mut places = nodes(tree, &[Kind::Name, Kind::Declarator]);
        places.retain(|place| declarations.iter().any(|declared| tree.symbol(*declared) == tree.symbol(*place)));
        let place = self.rng.choice(places)?;
        let other = self.near(declarations, place)?;
        let start = tree.span(place).start;
        let old = Span { start, end: start + tree.name(place).len() as u32 };
        tree.source().get(old.range()).map(|_| self.replace(old, tree.name(other)))
    }

    fn declared_type(&mut self) -> Option<String> {
        let mut places = nodes(self.tree, &[Kind::Predefined, Kind::Name]);
        places.retain(|place| TYPES.contains(&self.tree.name(*place)));
        let place = self.rng.choice(places)?;
        self.rewrite(place, place, &TYPES)
    }

    fn cast(&mut self) -> Option<String> {
        let node = self.expression()?;
        let cast = format!("({})(@)", self.rng.choice(TYPES)?);
        let forms = [&cast, &cast, &cast, &cast, "(@).ToString()", "Math.Abs(@)", "Convert.ToInt32(@)", "\"\" + @"];
        self.rewrite(node, node, &forms)
    }

    fn sibling_member(&mut self) -> Option<String> {
        let tree = self.tree;
        let families = |node: NodeId| SIBLINGS.iter().filter(move |family| family.contains(&tree.name(node)));
        let mut members = nodes(tree, &[Kind::Member]);
        members.retain(|node| families(*node).next().is_some());
        let node = self.rng.choice(members)?;
        let family = *self.rng.choice(families(node).collect::<Vec<_>>())?;
        let new = self.rng.choice(family)?;
        let old = Span { start: tree.span(tree.child(node, 0)).end, end: tree.span(node).end };
        Some(self.replace(old, &format!(".{new}")))
    }

    fn delete_statement(&mut self) -> Option<String> {
        let statement = self.rng.choice(statements(self.tree))?;
        Some(self.replace(self.tree.span(statement), ""))
    }

    fn move_statement(&mut self) -> Option<String> {
        let statement = self.rng.choice(statements(self.tree))?;
        let target = self.near(statements(self.tree), statement)?;
        let (moved, gap) = (self.tree.span(statement), self.gap_beside(target));
        self.replace_two((moved, ""), (gap, self.tree.written(statement)))
    }

    fn insert_statement(&mut self) -> Option<String> {
        let target = self.rng.choice(statements(self.tree))?;
        let new = match self.rng.u32(..4) {
            0 => self.donor.written(self.rng.choice(statements(self.donor))?),
            1 => self.rng.choice(["break;", "continue;", "return;", "return 0;", "Console.WriteLine();"])?,
            _ => self.tree.written(self.near(statements(self.tree), target)?),
        };
        let gap = self.gap_beside(target);
        Some(self.replace(gap, new))
    }

    fn control(&mut self) -> Option<String> {
        let node = self.rng.choice(statements(self.tree))?;
        let guard = self.near(conditions(self.tree), node).map_or("true", |condition| self.tree.written(condition));
        let written = self.tree.written(node);
        let new = match (self.tree.kind(node), self.rng.u32(..6)) {
            (Kind::If, 0) => written.replacen("if", "while", 1),
            (Kind::If, 1) => written.replacen("else", "", 1),
            (Kind::If, 2) => format!("else {written}"),
            (Kind::While, 0..3) => written.replacen("while", "if", 1),
            (Kind::If | Kind::While | Kind::For | Kind::Foreach, 3) => {
                let body = self.tree.children(node).iter().rev().find_map(|child| child.present())?;
                self.tree.written(body).to_owned()
            }
            (_, 4) => format!("{{ {written} }}"),
            _ => format!("if ({guard}) {written}"),
        };
        Some(self.replace(self.tree.span(node), &new))
    }

    fn condition(&mut self) -> Option<String> {
        let node = self.rng.choice(conditions(self.tree))?;
        let other = self.tree.written(self.near(conditions(self.tree), node)?);
        let (both, either) = (format!("@ && {other}"), format!("{other} || @"));
        self.rewrite(node, node, &["!(@)", "true", "false", other, &both, &either, "@ && false", "true || @"])
    }

    fn swap_operands(&mut self) -> Option<String> {
        let tree = self.tree;
        let node = self.any(&[Kind::Binary, Kind::Assign, Kind::Conditional, Kind::Call, Kind::Index])?;
        let [.., first, second] = *tree.children(node) else { return None };
        if tree.kind(node) == Kind::Call && tree.children(node).len() < 3 {
            return None;
        }
        self.replace_two((tree.span(first), tree.written(second)), (tree.span(second), tree.written(first)))
    }

    fn replace_expression(&mut self) -> Option<String> {
        let node = self.expression()?;
        let other = self.near(expressions(self.tree), node)?;
        self.rewrite(node, other, &["@", "(@)"])
    }

    fn unwrap_expression(&mut self) -> Option<String> {
        let node = self.any(&[Kind::Paren, Kind::Cast, Kind::Binary, Kind::Call, Kind::Conditional, Kind::Index])?;
        let children = self.tree.children(node);
        let skipped = usize::from(matches!(self.tree.kind(node), Kind::Cast | Kind::Call | Kind::Conditional));
        let inner = self.rng.choice(&children[skipped..]).copied().unwrap_or(self.tree.child(children[0], 0));
        self.rewrite(node, inner.present()?, &["@"])
    }

    fn any(&mut self, kinds: &[Kind]) -> Option<NodeId> {
        self.rng.choice(nodes(self.tree, kinds))
    }

    fn expression(&mut self) -> Option<NodeId> {
        self.rng.choice(expressions(self.tree))
    }

    /// One of the few candidates closest to `place`, which are the likeliest to be valid there.
    fn near(&mut self, mut candidates: Vec<NodeId>, place: NodeId) -> Option<NodeId> {
        candidates.sort_by_key(|node| self.tree.span(*node).start.abs_diff(self.tree.span(place).start));
        candidates.truncate(7);
        self.rng.choice(candidates)
    }

    fn gap_beside(&mut self, statement: NodeId) -> Span {
        let span = self.tree.span(statement);
        let at = if self.rng.bool() { span.start } else { span.end };
        Span { start: at, end: at }
    }

    fn between_operands(&self, node: NodeId) -> Span {
        Span {
            start: self.tree.span(self.tree.child(node, 0)).end,
            end: self.tree.span(self.tree.child(node, 1)).start,
        }
    }

    /// Replaces `node` by one of `forms`, in which `@` stands for `filler`.
    fn rewrite(&mut self, node: NodeId, filler: NodeId, forms: &[&str]) -> Option<String> {
        let new = self.rng.choice(forms)?.replace('@', self.tree.written(filler));
        Some(self.replace(self.tree.span(node), &new))
    }

    fn replace(&self, old: Span, new: &str) -> String {
        let mut text = self.tree.source().to_owned();
        text.replace_range(old.range(), new);
        text
    }

    fn replace_two(&self, one: (Span, &str), other: (Span, &str)) -> Option<String> {
        let (earlier, later) = (one.min(other), one.max(other));
        (earlier.0.end <= later.0.start).then(|| {
            let mut text = self.replace(later.0, later.1);
            text.replace_range(earlier.0.range(), earlier.1);
            text
        })
    }
}

fn nodes(tree: &Tree, kinds: &[Kind]) -> Vec<NodeId> {
    let is_wanted = |node: &NodeId| kinds.contains(&tree.kind(*node)) && !tree.span(*node).is_empty();
    tree.descendants(tree.root()).filter(is_wanted).collect()
}

fn children_of(tree: &Tree, kinds: &[Kind], pick: impl Fn(NodeId) -> Vec<NodeId>) -> Vec<NodeId> {
    nodes(tree, kinds).into_iter().flat_map(pick).filter(|child| !tree.span(*child).is_empty()).collect()
}

fn statements(tree: &Tree) -> Vec<NodeId> {
    let mut found = children_of(tree, &[Kind::Unit, Kind::Block, Kind::Section], |parent| {
        let list = if tree.kind(parent) == Kind::Section { tree.child(parent, 1) } else { parent };
        tree.children(list).to_vec()
    });
    found.retain(|node| (Kind::Block..=Kind::UsingStatement).contains(&tree.kind(*node)));
    found
}

fn conditions(tree: &Tree) -> Vec<NodeId> {
    children_of(tree, &[Kind::If, Kind::While, Kind::Conditional, Kind::For, Kind::DoWhile], |parent| {
        vec![tree.child(parent, usize::from(matches!(tree.kind(parent), Kind::For | Kind::DoWhile)))]
    })
}

/// The expressions that stand where a value is read.
fn expressions(tree: &Tree) -> Vec<NodeId> {
    use Kind::{Assign, Binary, Call, Cast, Conditional, Declarator, Hole, Index, Lambda, Paren, Return};
    let mut found = children_of(
        tree,
        &[Assign, Binary, Call, Cast, Conditional, Declarator, Hole, Index, Lambda, Paren, Return],
        |parent| {
            let skipped = usize::from(matches!(tree.kind(parent), Assign | Call | Cast | Index | Lambda));
            tree.children(parent)[skipped..].to_vec()
        },
    );
    found.retain(|node| !matches!(tree.kind(*node), Kind::Text | Kind::Block));
    found
}
