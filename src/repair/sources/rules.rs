//! Rewrites with typed holes. The error model is written in them, and so is what an exercise has learned.

use std::sync::LazyLock;

use smallvec::SmallVec;

use crate::align::shape::{is_statement, target};
use crate::align::{Origin, Sort, Type};
use crate::repair::Rewrites;
use crate::repair::draft::{Builder, Draft, Role, Swap, Untyped};
use crate::repair::pool::{Doubt, Pool};
use crate::syntax::{Kind, NodeId, Symbol, Tree, parse_draft};

pub struct Rules {
    code: Builder,
    rules: Vec<Rule>,
}

struct Rule {
    /// Absent if the rule needs nothing to start from.
    pattern: NodeId,
    result: NodeId,
    keeps_type: bool,
    doubt: Doubt,
    /// The holes that only the result has, each with its letter.
    open: SmallVec<[(Symbol, u8); 2]>,
}

type Bindings = SmallVec<[(Symbol, NodeId); 4]>;

/// The letter of the holes that take a value of this sort. A lambda's parameter is `v`.
pub fn hole_letter(sort: Sort) -> char {
    match sort {
        Sort::Integer => 'i',
        Sort::Real => 'd',
        Sort::Char => 'c',
        Sort::Bool => 'p',
        Sort::Text => 's',
        Sort::Array | Sort::Collection => 'a',
        Sort::Query | Sort::Other | Sort::Unknown => 'e',
    }
}

fn takes(letter: u8, of_type: Type) -> bool {
    match letter {
        b'i' | b'j' | b'k' => of_type.sort == Sort::Integer,
        b'd' => of_type.sort == Sort::Real,
        b'x' | b'y' => of_type.sort.is_number() || of_type.sort == Sort::Char,
        b'c' => of_type.sort == Sort::Char,
        b'p' | b'q' => of_type.sort == Sort::Bool,
        b's' | b't' => of_type.sort == Sort::Text,
        b'a' | b'b' => of_type.sort.is_indexed(),
        _ => of_type.is_known(),
    }
}

/// A hole is a small letter, perhaps with a number.
fn letter_of(tree: &Tree, id: NodeId) -> Option<u8> {
    match (tree.kind(id), tree.name(id).as_bytes()) {
        (Kind::Name | Kind::Parameter | Kind::Declarator | Kind::Declaration, [letter @ b'a'..=b'z', number @ ..]) => {
            number.iter().all(u8::is_ascii_digit).then_some(*letter)
        }
        _ => None,
    }
}

impl Rules {
    pub fn error_model() -> &'static Rules {
        static MODEL: LazyLock<Rules> = LazyLock::new(|| {
            let tree = parse_draft(include_str!("error_model.cs")).expect("the error model is C#");
            let mut rules =
                Rules { code: Builder::new(tree, std::iter::empty(), |_| Type::default()), rules: Vec::new() };
            let tree = rules.code.tree.clone();
            for line in tree.children(tree.root()).iter().map(|statement| tree.children(tree.child(*statement, 0))) {
                let doubt = tree.name(line[1]).parse().expect("each line starts with its doubt");
                let (pattern, results) =
                    if tree.name(line[0]) == "Have" { (NodeId::ABSENT, &line[2..]) } else { (line[2], &line[3..]) };
                results.iter().for_each(|result| rules.add(pattern, *result, tree.name(line[0]) == "Keep", doubt));
            }
            rules
        });
        &MODEL
    }

    /// Those that are not C# are left out.
    pub fn learned(rewrites: &Rewrites) -> Rules {
        let mut rules = Rules { code: Builder::default(), rules: Vec::new() };
        for (from, to, count) in rewrites.entries() {
            let pattern = if from.is_empty() { Some(NodeId::ABSENT) } else { rules.read(from) };
            if let Some((pattern, result)) = pattern.zip(rules.read(to)) {
                rules.add(pattern, result, false, 24_u32.saturating_sub(6 * count.max(1).ilog2()));
            }
        }
        rules
    }

    fn read(&mut self, text: &str) -> Option<NodeId> {
        let is_statement = text.ends_with([';', '}']) && !text.starts_with("new");
        let tree = parse_draft(&if is_statement { text.to_owned() } else { format!("return {text};") }).ok()?;
        let statement = tree.child(tree.root(), 0);
        let node = if is_statement { statement } else { tree.child(statement, 0) }.present()?;
        self.code.import(&Untyped(&tree), node, &mut |_, _| Swap::Keep)
    }

    fn add(&mut self, pattern: NodeId, result: NodeId, keeps_type: bool, doubt: Doubt) {
        let tree = &self.code.tree;
        let mut open = SmallVec::<[(Symbol, u8); 2]>::new();
        for (id, letter) in tree.descendants(result).filter_map(|id| Some((id, letter_of(tree, id)?))) {
            let is_bound = tree.descendants(pattern).any(|bound| tree.symbol(bound) == tree.symbol(id));
            if !is_bound && !open.iter().any(|(symbol, _)| *symbol == tree.symbol(id)) {
                open.push((tree.symbol(id), letter));
            }
        }
        if open.len() <= 4 {
            self.rules.push(Rule { pattern, result, keeps_type, doubt, open });
        }
    }

    /// Proposes what the rules with a doubt in `doubts` make of each suspect.
    pub fn propose(&self, draft: &mut Draft, pool: &mut Pool, doubts: std::ops::Range<Doubt>) {
        let rules: Vec<&Rule> =
            self.rules.iter().filter(|rule| rule.pattern != NodeId::ABSENT && doubts.contains(&rule.doubt)).collect();
        let hole_letters: Vec<_> = rules.iter().map(|rule| letter_of(&self.code.tree, rule.pattern)).collect();
        for number in pool.suspects() {
            let (spot, suspicion) = (draft.spot(number), pool.suspicion[number].unwrap_or(0));
            let effect = Some(draft.tree().child(spot.node, 0))
                .filter(|_| draft.tree().kind(spot.node) == Kind::ExpressionStatement);
            for node in [Some(spot.node), effect]
                .into_iter()
                .flatten()
                .filter(|_| !spot.role.is_gap() && spot.role != Role::Type)
            {
                // A constant has nearer neighbours than these rules give.
                let takes_any = spot.role == Role::Value
                    && (draft.code.facts(node).uses != 0 || draft.tree().kind(node) != Kind::Integer);
                for (rule, letter) in rules.iter().zip(&hole_letters) {
                    let may_match =
                        letter.map_or(self.code.tree.kind(rule.pattern) == draft.tree().kind(node), |_| takes_any);
                    let mut bindings = Bindings::new();
                    if !may_match
                        || rule.doubt + suspicion >= doubts.end
                        || !self.matches(rule.pattern, draft, node, &mut bindings)
                    {
                        continue;
                    }
                    for (new, doubt) in
                        self.results(rule, draft, spot.routine, spot.scope, bindings, doubts.end - suspicion)
                    {
                        _ = if rule.keeps_type {
                            pool.replace(draft, node, new, doubt)
                        } else {
                            pool.retype(draft, node, new, doubt)
                        };
                    }
                }
            }
        }
    }

    /// What the rules without a pattern give with the variables of `routine`: statements, or values with their type.
    pub fn stock(&self, draft: &mut Draft, routine: usize) -> Vec<(NodeId, Type, Doubt)> {
        let mut stock = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.pattern == NodeId::ABSENT) {
            for (node, doubt) in self.results(rule, draft, Some(routine), u64::MAX, Bindings::new(), 90) {
                let (tree, kind) = (draft.tree(), draft.tree().kind(node));
                stock.push(match kind {
                    _ if is_statement(kind) => (node, Type::default(), doubt),
                    _ if target(tree, node).is_some() || kind == Kind::Call => {
                        (draft.code.plain(Kind::ExpressionStatement, &[node]), Type::default(), doubt)
                    }
                    Kind::Index => {
                        let symbol = draft.code.facts(tree.child(node, 0)).of_type.element;
                        let known = draft
                            .outline
                            .variables
                            .iter()
                            .map(|variable| variable.of_type)
                            .find(|it| it.symbol == symbol);
                        (node, known.unwrap_or(Type::INT), doubt)
                    }
                    Kind::Member => (node, Type::INT, doubt),
                    _ => (node, Type::BOOL, doubt),
                });
            }
        }
        stock
    }

    fn matches(&self, pattern: NodeId, draft: &Draft, written: NodeId, bindings: &mut Bindings) -> bool {
        let (own, tree) = (&self.code.tree, draft.tree());
        let (pattern, node) = (own.bare(pattern), tree.bare(written));
        if let Some(letter) = letter_of(own, pattern).filter(|_| own.kind(pattern) == Kind::Name) {
            if let Some((_, bound)) = bindings.iter().find(|(symbol, _)| *symbol == own.symbol(pattern)) {
                return draft.code.same(*bound, node);
            }
            bindings.push((own.symbol(pattern), written));
            return takes(letter, draft.code.facts(node).of_type);
        }
        // `System.Math` is `Math`.
        let is_qualified = own.kind(pattern) == Kind::Name
            && tree.kind(node) == Kind::Member
            && own.symbol(pattern) == tree.symbol(node);
        is_qualified
            || (own.label(pattern) == tree.label(node)
                && own.children(pattern).len() == tree.children(node).len()
                && own
                    .children(pattern)
                    .iter()
                    .zip(tree.children(node))
                    .all(|(part, child)| self.matches(*part, draft, *child, bindings)))
    }

    /// The rule's result for each way to fill its open holes. The more ways there are, the less likely each is.
    fn results(
        &self,
        rule: &Rule,
        draft: &mut Draft,
        routine: Option<usize>,
        scope: u64,
        bound: Bindings,
        most: Doubt,
    ) -> Vec<(NodeId, Doubt)> {
        let mut ways = vec![bound];
        let mut fresh = Vec::new();
        for (symbol, letter) in &rule.open {
            let choices: Vec<NodeId> = if *letter == b'v' {
                let name = Draft::fresh_name(&mut draft.code, &draft.outline, Origin::Lambda, Sort::Unknown, &fresh);
                fresh.push(name);
                vec![draft.code.make(crate::syntax::Label::new(Kind::Name).with_symbol(name), &[])]
            } else {
                let reads = routine
                    .into_iter()
                    .flat_map(|routine| draft.outline.variables_in(routine))
                    .map(|number| draft.reads[number]);
                reads
                    .filter(|id| {
                        draft.code.facts(*id).uses & !scope == 0 && takes(*letter, draft.code.facts(*id).of_type)
                    })
                    .collect()
            };
            let extend = |way: &Bindings| {
                let unused =
                    choices.iter().filter(|choice| way.iter().all(|(_, bound)| !draft.code.same(*bound, **choice)));
                unused
                    .map(|choice| way.iter().copied().chain([(*symbol, *choice)]).collect())
                    .collect::<Vec<Bindings>>()
            };
            ways = ways.iter().flat_map(extend).take(64).collect();
        }
        let doubt = rule.doubt + if rule.pattern == NodeId::ABSENT { 2 } else { 5 } * ways.len().max(1).ilog2();
        let build = |way: Bindings| {
            let mut fill =
                |code: &mut Builder, id| match way.iter().find(|(symbol, _)| *symbol == self.code.tree.symbol(id)) {
                    Some((_, node)) if self.code.tree.kind(id) == Kind::Name => Swap::Node(*node),
                    Some((_, node)) => Swap::Rename(code.tree.symbol(*node)),
                    None => Swap::Keep,
                };
            Some((draft.code.import(&self.code, rule.result, &mut fill)?, doubt))
        };
        ways.into_iter().filter(|_| doubt < most).filter_map(build).collect()
    }
}
