//! The error model's edits of one word: the wrong operator, constant, variable or method, or a part too many.

use rustc_hash::FxHashMap;

use crate::align::shape::{is_literal, opposite, target};
use crate::align::{Sort, Type};
use crate::repair::draft::{Draft, Role, Spot};
use crate::repair::pool::{Doubt, PatchSet, Pool, Script};
use crate::syntax::{Kind, Label, NodeId, Op};

/// Members that are easily taken for one another.
const SIBLINGS: [&[&str]; 20] = [
    &["Write", "WriteLine"],
    &["Append", "AppendLine"],
    &["Min", "Max", "Sum", "Average", "Count", "First", "Last"],
    &["MinValue", "MaxValue"],
    &["Floor", "Ceiling", "Round", "Truncate", "Abs", "Sqrt"],
    &["AwayFromZero", "ToEven"],
    &["ToLower", "ToUpper", "Trim"],
    &["TrimStart", "TrimEnd", "Trim"],
    &["IndexOf", "LastIndexOf"],
    &["StartsWith", "EndsWith", "Contains"],
    &["PadLeft", "PadRight"],
    &["IsDigit", "IsLetter", "IsLetterOrDigit", "IsUpper", "IsLower", "IsWhiteSpace"],
    &["Remove", "RemoveAt", "Substring"],
    &["OrderBy", "OrderByDescending", "ThenBy", "ThenByDescending"],
    &["Any", "All"],
    &["Take", "Skip"],
    &["Union", "Intersect", "Except", "Concat"],
    &["Sort", "Reverse"],
    &["Pop", "Peek", "Dequeue"],
    &["Key", "Value"],
];

pub fn propose(draft: &mut Draft, pool: &mut Pool) {
    let tree = draft.tree();
    let mut literals: Vec<NodeId> = tree.descendants(tree.root()).filter(|id| is_literal(tree.kind(*id))).collect();
    literals.sort_by_key(|id| draft.code.facts(*id).hash);
    literals.dedup_by_key(|id| draft.code.facts(*id).hash);
    literals.truncate(24);
    for spot in pool.suspects() {
        let spot = draft.spot(spot);
        let mut mutator = Mutator { draft, pool, spot };
        match (spot.role, mutator.draft.tree().kind(spot.node)) {
            (Role::Value, _) => {
                mutator.operation(spot.node);
                mutator.value(&literals);
            }
            (Role::Type, Kind::Integer) => mutator.constant(),
            (Role::Step, _) => mutator.operation(spot.node),
            (Role::Statement, Kind::ExpressionStatement) => mutator.operation(mutator.draft.tree().child(spot.node, 0)),
            _ => {}
        }
    }
}

/// A mistake made once is often made everywhere: pairs up the patches that make the same change in several places.
pub fn propose_twins(draft: &Draft, pool: &mut Pool) {
    let mut twins = FxHashMap::<(u64, u64), PatchSet>::default();
    for (number, patch) in pool.patches.iter().enumerate().filter(|(_, patch)| patch.doubt <= 45) {
        let spot = draft.spot(patch.edit.spot);
        if !spot.role.is_gap() && !pool.is_slow(draft, number) {
            twins
                .entry((draft.code.facts(spot.node).hash, draft.code.facts(patch.edit.node).hash))
                .or_default()
                .push(number);
        }
    }
    let mut sets: Vec<PatchSet> = twins.into_values().filter(|set| (2..=4).contains(&set.len())).collect();
    sets.sort_unstable();
    pool.scripts.extend(sets.into_iter().map(|patches| Script { patches, size: None }));
}

/// A best-so-far and its value start wrong together, and neither helps alone: pairs up changes of starting values.
pub fn propose_starts(draft: &Draft, pool: &mut Pool) {
    let is_start = |patch: &usize| {
        let spot = draft.spot(pool.patches[*patch].edit.spot);
        let is_plain =
            spot.role == Role::Value && draft.code.facts(spot.node).uses == 0 && pool.patches[*patch].needs == 0;
        is_plain
            && spot.loops == 0
            && draft.code.facts(spot.node).size <= 3
            && draft.tree().kind(draft.context(spot.node).0) == Kind::Declarator
    };
    let mut starts: Vec<usize> = (0..pool.patches.len()).filter(is_start).collect();
    let is_input = |patch: usize| draft.tree().kind(pool.patches[patch].edit.node) == Kind::Index;
    starts.sort_by_key(|patch| pool.rank(*patch) / if is_input(*patch) { 3 } else { 1 });
    starts.truncate(20);
    for (place, one) in starts.iter().enumerate() {
        let others =
            starts[..place].iter().filter(|other| pool.patches[**other].edit.spot != pool.patches[*one].edit.spot);
        pool.scripts.extend(others.map(|other| Script { patches: PatchSet::from_slice(&[*other, *one]), size: None }));
    }
}

struct Mutator<'a, 'p> {
    draft: &'a mut Draft,
    pool: &'a mut Pool<'p>,
    spot: Spot,
}

impl Mutator<'_, '_> {
    fn offer(&mut self, old: NodeId, new: NodeId, doubt: Doubt) {
        self.pool.replace(self.draft, old, new, doubt);
    }

    fn type_of(&self, id: NodeId) -> Type {
        self.draft.code.facts(id).of_type
    }

    fn variables_like(&self, of_type: Type) -> Vec<NodeId> {
        let Some(routine) = self.spot.routine else { return Vec::new() };
        let reads = self.draft.outline.variables_in(routine).map(|number| self.draft.reads[number]);
        let fits = |id: &NodeId| {
            self.type_of(*id) == of_type
                || (self.spot.converts && self.type_of(*id).sort == Sort::Integer && of_type.sort == Sort::Real)
        };
        reads.filter(|id| self.draft.code.facts(*id).uses & !self.spot.scope == 0).filter(fits).take(24).collect()
    }

    fn operation(&mut self, id: NodeId) {
        let (label, children) = (self.draft.tree().label(id), self.draft.tree().children(id).to_vec());
        let is_text = children.first().is_some_and(|first| self.type_of(*first).sort == Sort::Text)
            || self.type_of(id).sort == Sort::Text;
        for (op, doubt) in other_operators(label, is_text) {
            let new = self.draft.code.relabel(id, label.with_op(op));
            self.offer(id, new, doubt);
        }
        if let Some(written) = target(self.draft.tree(), id) {
            for variable in self.variables_like(self.type_of(written)) {
                let new = self.draft.code.with_child(id, 0, variable);
                self.offer(id, new, 24);
            }
        }
        match (label.kind, &children[..]) {
            (Kind::Binary | Kind::Assign, &[left, right]) => {
                if matches!(label.op, Op::Subtract | Op::Divide | Op::Remainder | Op::None)
                    || (is_text && label.op == Op::Add)
                {
                    let new = self.draft.code.make(label, &[right, left]);
                    self.offer(id, new, 12);
                }
                if label.kind == Kind::Binary {
                    self.regroup(id, left, right);
                }
            }
            (Kind::Postfix | Kind::Prefix, _)
                if self.spot.role == Role::Value && target(self.draft.tree(), id).is_some() =>
            {
                let kind = if label.kind == Kind::Prefix { Kind::Postfix } else { Kind::Prefix };
                let new = self.draft.code.relabel(id, Label { kind, ..label });
                self.offer(id, new, 12);
            }
            (Kind::Member, _) => self.siblings(id, None),
            (Kind::Call, [callee, arguments @ ..]) => {
                self.siblings(*callee, Some(id));
                if let &[first, second] = arguments {
                    let new = self.draft.code.make(label, &[*callee, second, first]);
                    self.offer(id, new, 24);
                }
                if !arguments.is_empty() {
                    let new = self.draft.code.make(label, &children[..children.len() - 1]);
                    self.offer(id, new, 30);
                }
            }
            _ => {}
        }
    }

    /// `a + b / 2` for `(a + b) / 2`, and the like.
    fn regroup(&mut self, id: NodeId, left: NodeId, right: NodeId) {
        let op = self.draft.tree().op(id);
        for (side, operand) in [left, right].into_iter().enumerate() {
            let (tree, inner) = (self.draft.tree(), self.draft.tree().bare(operand));
            let (inner_op, one, other) = (tree.op(inner), tree.child(inner, 0), tree.child(inner, 1));
            let is_associative =
                inner_op == op && !matches!(op, Op::Subtract | Op::Divide) && self.type_of(id).sort != Sort::Text;
            if tree.kind(inner) == Kind::Binary
                && self.type_of(inner) == self.type_of(id)
                && opposite(inner_op).is_none()
                && !is_associative
            {
                let code = &mut self.draft.code;
                let grouped = if side == 0 { code.binary(op, other, right) } else { code.binary(op, left, one) };
                let new =
                    if side == 0 { code.binary(inner_op, one, grouped) } else { code.binary(inner_op, grouped, other) };
                self.offer(id, new, 16);
            }
        }
    }

    fn siblings(&mut self, member: NodeId, call: Option<NodeId>) {
        let name = self.draft.tree().name(member).to_owned();
        let families = SIBLINGS.iter().filter(|family| family.contains(&name.as_str()));
        for (place, sibling) in families.flat_map(|family| family.iter().enumerate()) {
            let label = self.draft.tree().label(member).with_symbol(self.draft.code.tree.intern(sibling));
            let renamed = self.draft.code.relabel(member, label);
            let new = call.map_or(renamed, |call| self.draft.code.with_child(call, 0, renamed));
            self.offer(call.unwrap_or(member), new, 8 + 3 * place as Doubt);
        }
    }

    fn value(&mut self, literals: &[NodeId]) {
        let (id, of_type) = (self.spot.node, self.type_of(self.spot.node));
        let (kind, size) = (self.draft.tree().kind(id), self.draft.code.facts(id).size);
        let variables = self.variables_like(of_type);
        let crowd = 3 * variables.len().max(1).ilog2();
        let variable_doubt = if kind == Kind::Name { 12 } else { 22 + size.min(12) };
        variables.into_iter().for_each(|variable| self.offer(id, variable, variable_doubt + crowd));
        for part in parts(self.draft, id, 3) {
            if self.type_of(part) == of_type || (self.spot.converts && self.type_of(part).resembles(of_type)) {
                self.offer(id, part, if is_literal(self.draft.tree().kind(part)) { 40 } else { 8 });
            } else if kind == Kind::Cast {
                self.pool.retype(self.draft, id, part, 16);
            }
        }
        if is_literal(kind) {
            for literal in literals {
                if self.draft.tree().kind(*literal) == kind {
                    self.offer(id, *literal, 26);
                }
            }
        }
        match (of_type.sort, kind) {
            (Sort::Bool, Kind::Bool) => {
                let other = if self.draft.tree().name(id) == "true" { "false" } else { "true" };
                let new = self.draft.code.named(Kind::Bool, other, &[]);
                self.offer(id, new, 4);
            }
            (Sort::Bool, _) => {
                let new = self.draft.code.negate(id);
                self.offer(id, new, 10);
            }
            (Sort::Integer | Sort::Real, _) => self.constant(),
            (Sort::Text, Kind::Interpolated) => self.formats(id),
            _ => {}
        }
    }

    fn constant(&mut self) {
        let (tree, id) = (self.draft.tree(), self.spot.node);
        let written = tree.written(id).replace(' ', "").parse::<i32>().ok().map(i64::from);
        let mut values = match written {
            Some(value) => vec![
                (value + 1, 4),
                (value - 1, 4),
                (0, 12),
                (1, 12),
                (-1, 22),
                (2, 24),
                (-value, 24),
                (value * 10, 40),
                (value / 10, 44),
            ],
            None if self.draft.code.facts(id).size <= 4 => vec![(0, 30), (1, 32), (-1, 50), (2, 50)],
            None => vec![(0, 50), (1, 54)],
        };
        values.retain(|(value, _)| Some(*value) != written);
        for (value, doubt) in values {
            let new = self.draft.code.integer(value);
            self.offer(id, new, doubt);
        }
        if let Some(value) = written.filter(|_| self.draft.tree().op(self.draft.context(id).0) == Op::Divide) {
            let real = self.draft.code.named(Kind::Real, &format!("{value}.0"), &[]);
            self.pool.retype(self.draft, id, real, 8);
        }
    }

    fn formats(&mut self, text: NodeId) {
        for hole in self.draft.tree().children(text).to_vec() {
            if self.draft.tree().kind(hole) == Kind::Hole
                && self.type_of(self.draft.tree().child(hole, 0)).sort.is_number()
            {
                for (format, doubt) in [("F2", 8), ("", 16), ("F1", 24), ("F0", 24), ("F3", 24), ("D2", 24)] {
                    let format =
                        if format.is_empty() { NodeId::ABSENT } else { self.draft.code.named(Kind::Text, format, &[]) };
                    let new = self.draft.code.with_child(hole, 2, format);
                    self.offer(hole, new, doubt);
                }
            }
        }
    }
}

/// The values inside `id`, to some depth.
pub fn parts(draft: &Draft, id: NodeId, depth: usize) -> Vec<NodeId> {
    let tree = draft.tree();
    let mut found = Vec::new();
    for child in tree
        .children(id)
        .iter()
        .map(|child| tree.bare(*child))
        .filter(|child| depth > 0 && tree.kind(*child) != Kind::Lambda)
    {
        found.extend(draft.spots.at(child).map(|_| child));
        found.extend(parts(draft, child, depth - 1));
    }
    found
}

fn other_operators(label: Label, is_text: bool) -> Vec<(Op, Doubt)> {
    use Op::*;
    let (near, far): (&[Op], &[Op]) = match (label.kind, label.op) {
        (Kind::Assign, None) if is_text => (&[Add], &[]),
        (Kind::Assign, _) if is_text => (&[None], &[]),
        (Kind::Assign, _) => (&[None, Add], &[Subtract, Multiply, Divide, Remainder]),
        (Kind::Prefix | Kind::Postfix, Increment | Decrement) => (&[Increment, Decrement], &[]),
        (Kind::Binary, Equal | NotEqual) if is_text => (&[Equal, NotEqual], &[]),
        (Kind::Binary, Equal | NotEqual) => (&[Equal, NotEqual], &[Less, LessOrEqual, Greater, GreaterOrEqual]),
        (Kind::Binary, Less | LessOrEqual) => (&[Less, LessOrEqual], &[Greater, GreaterOrEqual, Equal, NotEqual]),
        (Kind::Binary, Greater | GreaterOrEqual) => (&[Greater, GreaterOrEqual], &[Equal, Less, LessOrEqual, NotEqual]),
        (Kind::Binary, And | Or) => (&[And, Or], &[]),
        (Kind::Binary, Add | Subtract) if !is_text => (&[Add, Subtract], &[Multiply, Divide, Remainder]),
        (Kind::Binary, Multiply | Divide | Remainder) => (&[Divide, Remainder, Multiply], &[Add, Subtract]),
        (Kind::Binary, BitAnd | BitOr | Xor) => (&[BitAnd, BitOr], &[Xor, Remainder]),
        (Kind::Binary, ShiftLeft | ShiftRight) => (&[ShiftLeft, ShiftRight], &[]),
        _ => (&[], &[]),
    };
    let all = near.iter().map(|op| (*op, 0)).chain(far.iter().zip(10..).map(|(op, doubt)| (*op, doubt)));
    all.filter(|(op, _)| *op != label.op).collect()
}
