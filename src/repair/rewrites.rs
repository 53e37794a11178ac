//! Rewrites learned from repairs, in the manner of Refazer (Rolim and others, 2017).

use serde::{Deserialize, Serialize};

use super::draft::{Builder, Foreign, Swap};
use super::sources::hole_letter;
use crate::align::{Difference, Origin, Outline, Tolerance, Type, align};
use crate::engine::{Compiler, Entry};
use crate::syntax::{Kind, Layout, NodeId, Symbol, Tree, parse_draft, print, uses_newer_syntax};

const FORMAT: u32 = 1;
const MOST_REWRITES: usize = 300;
const MOST_NODES: u32 = 30;

/// What fixed earlier submissions, with how often. Its serde form is `rewrites.json`, with a format version.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Rewrites(Vec<Rewrite>);

/// C# whose variables are holes such as `i1`, named for their type. An empty `from` inserts a statement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Rewrite {
    from: String,
    to: String,
    count: u32,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    rewrites: Vec<Rewrite>,
}

impl From<Rewrites> for Stored {
    fn from(rewrites: Rewrites) -> Stored {
        Stored { format: FORMAT, rewrites: rewrites.0 }
    }
}

impl TryFrom<Stored> for Rewrites {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Rewrites, String> {
        if stored.format != FORMAT {
            return Err(format!("the rewrites have format {}, and this sarf reads format {FORMAT}", stored.format));
        }
        Ok(Rewrites(stored.rewrites))
    }
}

impl Rewrites {
    /// The rewrites that turn `wrong` into `repaired`.
    pub fn mine(wrong: &str, repaired: &str) -> Rewrites {
        let mut mined = Rewrites::default();
        let mut compiler = Compiler::default();
        let mut read = |source| {
            let tree = parse_draft(source).ok()?;
            Some(Program {
                outline: Outline::of(&tree, &compiler.types(&tree, &Entry::Console), &Entry::Console),
                tree,
            })
        };
        let Some((before, after)) = read(wrong).zip(read(repaired)) else { return mined };
        let mut both = Builder::default();
        for (old, new) in before.outline.routines.iter().zip(&after.outline.routines) {
            let old = both.import(&before, old.body, &mut |_, _| Swap::Keep);
            let Some((old, new)) = old.zip(both.import(&after, new.body, &mut |_, _| Swap::Keep)) else { continue };
            for difference in align(&both.tree, old, new, Tolerance::Nearby) {
                let (old, new) = match difference {
                    Difference::Modify { ours, theirs } => innermost(&both, ours, theirs),
                    Difference::Insert { theirs, .. } => (NodeId::ABSENT, theirs),
                    _ => continue,
                };
                mined.merge(Rewrites(generalise(&both, &after.outline, old, new).into_iter().collect()));
            }
        }
        mined
    }

    /// Adds up the counts, and keeps the most frequent few hundred.
    pub fn merge(&mut self, other: Rewrites) {
        for rewrite in other.0 {
            match self.0.iter_mut().find(|own| own.from == rewrite.from && own.to == rewrite.to) {
                Some(own) => own.count = own.count.saturating_add(rewrite.count),
                None => self.0.push(rewrite),
            }
        }
        let size = |rewrite: &Rewrite| rewrite.from.len() + rewrite.to.len();
        self.0.sort_by(|a, b| (b.count, size(a), &a.from, &a.to).cmp(&(a.count, size(b), &b.from, &b.to)));
        self.0.truncate(MOST_REWRITES);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&str, &str, u32)> {
        self.0.iter().take(MOST_REWRITES).map(|rewrite| (rewrite.from.as_str(), rewrite.to.as_str(), rewrite.count))
    }
}

struct Program {
    tree: Tree,
    outline: Outline,
}

impl Foreign for Program {
    fn tree(&self) -> &Tree {
        &self.tree
    }

    fn type_of(&self, id: NodeId) -> Type {
        self.outline.type_of(id)
    }
}

/// The smallest values that hold the whole difference. A constant alone says too little, so it keeps its parent.
fn innermost(code: &Builder, mut old: NodeId, mut new: NodeId) -> (NodeId, NodeId) {
    let (tree, mut found) = (&code.tree, (old, new));
    while tree.label(old) == tree.label(new) && tree.children(old).len() == tree.children(new).len() {
        let mut differing =
            tree.children(old).iter().zip(tree.children(new)).filter(|(old, new)| !code.same(**old, **new));
        let (Some((own, other)), None) = (differing.next(), differing.next()) else { break };
        (old, new) = (tree.bare(*own), tree.bare(*other));
        let says_enough = code.facts(old).size > 1 || code.facts(new).size > 2 || tree.kind(found.0) == Kind::Local;
        if code.facts(old).of_type.is_known() && tree.kind(old) != Kind::Declarator && says_enough {
            found = (old, new);
        }
    }
    found
}

/// Makes holes of variables, and of the values that the rewrite only carries over.
fn generalise(code: &Builder, outline: &Outline, old: NodeId, new: NodeId) -> Option<Rewrite> {
    let tree = &code.tree;
    if code.facts(old).size.max(code.facts(new).size) > MOST_NODES
        || tree.kind(new) == Kind::Local
        || uses_newer_syntax(tree, new)
    {
        return None;
    }
    let has = |root, id| tree.descendants(root).any(|other| code.same(other, id));
    let mut general = Builder::default();
    let mut holes: Vec<(u64, Symbol)> = Vec::new();
    let mut cut = |general: &mut Builder, id: NodeId| {
        let (facts, kind) = (code.facts(id), tree.kind(id));
        let is_named = matches!(kind, Kind::Name | Kind::Parameter | Kind::Declarator | Kind::Declaration)
            && outline.names.contains(tree.symbol(id));
        let is_carried = facts.size > 1
            && facts.of_type.is_known()
            && facts.of_type.sort != crate::align::Sort::Other
            && has(old, id)
            && has(new, id);
        if !is_named && !is_carried {
            return Swap::Keep;
        }
        // Another student's method or class means nothing in this one's program.
        if !facts.of_type.is_known() {
            return Swap::Fail;
        }
        let is_declared_within =
            tree.descendants(new).any(|other| tree.kind(other) != Kind::Name && tree.symbol(other) == tree.symbol(id));
        let is_own = is_named
            && is_declared_within
            && outline.variables.iter().any(|it| it.name == tree.symbol(id) && it.origin != Origin::Field);
        let key = if is_named { tree.symbol(id).0 } else { facts.hash };
        let name = format!("{}{}", if is_own { 'v' } else { hole_letter(facts.of_type.sort) }, holes.len() + 1);
        let symbol = holes.iter().find(|(known, _)| *known == key).map(|(_, symbol)| *symbol).unwrap_or_else(|| {
            holes.push((key, general.tree.intern(&name)));
            holes[holes.len() - 1].1
        });
        if is_named {
            Swap::Rename(symbol)
        } else {
            Swap::Node(general.make(crate::syntax::Label::new(Kind::Name).with_symbol(symbol), &[]))
        }
    };
    let (from, to) = (general.import(code, old, &mut cut)?, general.import(code, new, &mut cut)?);
    let text = |id: NodeId| {
        let layout = Layout { indent: String::new(), step: String::new(), newline: " ", brace_on_own_line: false };
        id.present().map(|id| print(&general.tree, id, &layout)).unwrap_or_default()
    };
    Some(Rewrite { from: text(from), to: text(to), count: 1 })
}

#[cfg(test)]
mod tests {
    use super::Rewrites;

    fn mined(wrong: &str, repaired: &str) -> Vec<String> {
        let program = |body| format!("int total = 7; int[] marks = {{ 1 }}; bool seen = true; {body}");
        Rewrites::mine(&program(wrong), &program(repaired))
            .entries()
            .map(|(from, to, _)| format!("{from} => {to}"))
            .collect()
    }

    #[test]
    fn names_and_what_is_carried_over_become_holes() {
        assert_eq!(mined("total = total / marks.Length;", "total = (total + 1) / marks.Length;"), ["i1 => i1 + 1"]);
        assert_eq!(mined("seen = total < marks[0] * 2;", "seen = total <= marks[0] * 2;"), ["i1 < i2 => i1 <= i2"]);
        assert_eq!(mined("", "seen = !seen;"), [" => p1 = !p1;"]);
    }

    #[test]
    fn counts_add_up_and_the_format_is_checked() {
        let stored = r#"{"format":1,"rewrites":[{"from":"i1","to":"i1 + 1","count":2}]}"#;
        let mut rewrites: Rewrites = serde_json::from_str(stored).unwrap();
        rewrites.merge(rewrites.clone());
        assert_eq!(serde_json::to_string(&rewrites).unwrap(), stored.replace(":2", ":4"));
        let newer = serde_json::from_str::<Rewrites>(r#"{"format":2,"rewrites":[]}"#);
        assert!(newer.unwrap_err().to_string().contains("format 2"));
    }
}
