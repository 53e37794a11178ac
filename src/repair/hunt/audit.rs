//! Finds what a passing program has put out of use, and whether a smaller change would do.
//!
//! A repair keeps the student's approach, so it pays for the code that it puts out of use. Code that can no longer
//! run, and a loop that no longer matters, is deleted openly. Other statements that no longer matter may stay, but
//! are charged as if they were deleted.

use rustc_hash::FxHashMap;

use super::base::{Base, Visits, dispensable};
use crate::align::Place;
use crate::align::shape::{condition, count_units, ends_in_jump, is_loop, loop_body, statements_in, target};
use crate::engine::Program;
use crate::repair::bench::{Bench, PASSED};
use crate::repair::draft::{Draft, Edit, Role};
use crate::repair::schema::{Observe, Schema};
use crate::repair::text::{Revision, Size, Splice, Wording, removal, render};
use crate::syntax::{Kind, NodeId, Op, Span, push_tokens};

/// How many agreed inputs, besides the tests, must fail to reach or need some code before it counts as out of use.
const WITNESSES: usize = 40;

pub enum Verdict {
    /// These splices make it plainer or smaller, and it must be looked at again.
    Revise(Vec<Splice>),
    Charge(Size, Visits),
    /// It works by a trick that would only puzzle the student.
    Trick,
}

pub struct Audit<'b, 'a> {
    pub bench: &'b mut Bench<'a>,
    pub base: &'b Base,
    pub revision: &'b Revision,
    pub draft: Draft,
    /// By spot, over the tests and the witnesses.
    pub visits: Vec<u64>,
    /// The most in one run.
    pub most_turns: Vec<u32>,
    /// By watched spot: its first value, and whether it has had another.
    pub values: FxHashMap<u32, (u64, bool)>,
}

impl<'b, 'a> Audit<'b, 'a> {
    pub fn new(bench: &'b mut Bench<'a>, base: &'b Base, revision: &'b Revision, draft: Draft) -> Self {
        let (visits, most_turns, values) = Default::default();
        Audit { bench, base, revision, draft, visits, most_turns, values }
    }

    /// `None` if it is no repair after all.
    pub fn verdict(mut self, submitted: &Wording, wording: &Wording, size: Size) -> Option<Verdict> {
        let mut program = Program::default();
        if !self.bench.compile_with(&mut self.draft, &[], &mut program) {
            return None;
        }
        if let Some(splices) = self.unreachable(&program) {
            return Some(Verdict::Revise(splices));
        }
        if !self
            .bench
            .tests
            .clone()
            .into_iter()
            .all(|test| self.bench.grade_patiently((&program).into(), test) == PASSED)
        {
            return None;
        }
        // A mending alone is the student's program as they meant it.
        if self.revision.splices.is_empty() {
            return Some(Verdict::Charge(Size::default(), Visits::default()));
        }
        let mut deletions = dispensable(&self.draft);
        deletions.extend(self.reworded_cases());
        let mut shortcuts = self.early_returns();
        if size.tokens > 2 {
            shortcuts.extend(self.shortcuts(submitted, wording, size));
        }
        let (breaks, computed) = (self.early_breaks(), self.computed_values());
        let trials = [&deletions[..], &shortcuts, &breaks].concat();
        let mut schema = Schema::compile(&mut self.draft, self.bench, &trials, Observe::ValuesAt(&computed))?;
        let on_tests = self.count_visits(&mut schema);
        let mut breaks = trials.len() - breaks.len()..trials.len();
        let mut needs_one_turn = |number| {
            schema.offers(number) && self.visits[trials[number].spot] > 0 && self.bench.is_right(schema.with([number]))
        };
        if breaks.any(&mut needs_one_turn) || self.has_stopped_a_loop() {
            return None;
        }
        if let Some(edit) = self.dead_branch() {
            return Some(Verdict::Revise(render(&mut self.draft, &[edit])));
        }
        let is_shorter = |number: &usize| {
            schema.offers(deletions.len() + number) && self.bench.is_right(schema.with([deletions.len() + number]))
        };
        if let Some(shortcut) = (0..shortcuts.len()).find(is_shorter) {
            return Some(Verdict::Revise(render(&mut self.draft, &[shortcuts[shortcut]])));
        }

        if self.has_disguised_constant() {
            return Some(Verdict::Trick);
        }

        let mut idle: Vec<NodeId> = Vec::new();
        let mut charge = Size::default();
        for (number, edit) in deletions.iter().enumerate() {
            let statement = self.draft.spot(edit.spot).node;
            let span = self.draft.tree().span(statement);
            let is_within_idle = idle.iter().any(|outer| self.draft.tree().span(*outer).contains(span));
            let is_loop = is_loop(self.draft.tree().kind(statement));
            let is_changed = self.revision.touches(span);
            if (is_within_idle && !is_loop)
                || (self.visits[edit.spot] == 0 && !self.was_visited(edit.spot))
                || !schema.offers(number)
            {
                continue;
            }
            let variant = schema.with([number]);
            if !self.bench.passes_tests(variant)
                || self.bench.refutation(variant, if is_changed { usize::MAX } else { WITNESSES }).is_some()
            {
                continue;
            }
            idle.push(statement);
            let tree = self.draft.tree();
            let was_needed =
                tree.descendants(statement).filter_map(|id| target(tree, id)).any(|id| self.has_dropped(tree.name(id)));
            if self.revision.wrote(span)
                || was_needed
                || !self.base.activity(self.bench).idle.contains(&self.revision.origin(span))
            {
                if is_loop || is_changed {
                    return Some(Verdict::Revise(render(&mut self.draft, &[*edit])));
                }
                charge = charge + self.size_of(statement);
            }
        }
        Some(Verdict::Charge(charge + self.unread_declarations(&idle), on_tests))
    }

    /// The deletion of each stretch that Roslyn would newly warn of.
    fn unreachable(&self, program: &Program) -> Option<Vec<Splice>> {
        let tree = self.draft.tree();
        let is_new = |id: &&NodeId| !self.base.unreachable.contains(&self.revision.origin(tree.span(**id)).start);
        let first = *program.unreachable().iter().find(is_new)?;
        let stretch =
            if self.draft.is_listed(first) { statements_in(tree, self.draft.spots.parent(first)) } else { vec![first] };
        Some(stretch.into_iter().skip_while(|id| *id != first).map(|id| removal(&self.draft, id)).collect())
    }

    /// Returns the visits on the tests alone.
    fn count_visits(&mut self, schema: &mut Schema) -> Visits {
        self.visits = vec![0; self.draft.spots.all.len()];
        self.most_turns = vec![0; self.visits.len()];
        let mut on_tests = Visits::default();
        let (tests, witnesses) = (self.bench.tests.len(), self.bench.agreed.len().min(WITNESSES));
        for probe in 0..tests + witnesses {
            self.bench.grade(schema.with([]), probe);
            for spot in 0..self.visits.len() {
                let count = schema.visits(self.bench, spot).unwrap_or(1);
                self.visits[spot] += u64::from(count);
                self.most_turns[spot] = self.most_turns[spot].max(count);
            }
            for (spot, value) in self.bench.machine.watched().iter().take(200) {
                let (first, varies) = self.values.entry(*spot).or_insert((*value, false));
                *varies |= first != value;
            }
            if probe + 1 == tests {
                let statements =
                    self.draft.spots.all.iter().zip(&self.visits).filter(|(spot, _)| spot.role == Role::Statement);
                on_tests =
                    statements.map(|(spot, visits)| ((spot.role, self.revision.origin(spot.span)), *visits)).collect();
            }
        }
        on_tests
    }

    /// The deletion of each special case that has been changed. It may now say only what the code
    /// after it says.
    fn reworded_cases(&self) -> Vec<Edit> {
        let tree = self.draft.tree();

        let ifs = self
            .draft
            .spots
            .all
            .iter()
            .filter(|spot| spot.role == Role::Compound && tree.kind(spot.node) == Kind::If)
            .map(|spot| spot.node);
        let is_reworded = |id: &NodeId| {
            tree.child(*id, 2) == NodeId::ABSENT
                && ends_in_jump(tree, tree.child(*id, 1))
                && self.revision.touches(tree.span(*id))
        };
        ifs.filter(is_reworded).filter_map(|id| self.draft.deletion(id)).collect()
    }

    /// Whether the repair took a use of this variable away, and wrote none.
    fn has_dropped(&self, name: &str) -> bool {
        let names =
            |text: &str| text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == name);
        let splices = &self.revision.splices;
        !name.is_empty()
            && splices.iter().any(|splice| names(&self.base.tree.source()[splice.old.range()]))
            && !splices.iter().any(|splice| names(&splice.new))
    }

    fn was_visited(&mut self, spot: usize) -> bool {
        let spot = self.draft.spot(spot);
        let span = self.draft.tree().span(spot.node);
        self.revision.wrote(span)
            || self
                .base
                .activity(self.bench)
                .visits
                .get(&(spot.role, self.revision.origin(span)))
                .is_some_and(|count| *count > 0)
    }

    /// The edit that takes away a branch which the repair has stopped from ever being taken.
    fn dead_branch(&mut self) -> Option<Edit> {
        for number in 0..self.draft.spots.all.len() {
            let (draft, spot) = (&self.draft, self.draft.spot(number));
            let (tree, spots) = (draft.tree(), &draft.spots);
            let entrance = |body: NodeId| {
                let first = statements_in(tree, body).first().copied();
                first.and_then(|first| spots.gap(Place::Before(first)).or(spots.at(first)))
            };
            let value = |position| spots.at(tree.bare(tree.child(spot.node, position)));
            let replace = |spot: Option<usize>, node| spot.map(|spot| Edit { spot, node });
            let part = |position| replace(Some(number), tree.bare(tree.child(spot.node, position)));
            let branches = match (spot.role, tree.kind(spot.node), tree.op(spot.node)) {
                _ if self.visits[number] == 0 => continue,
                (Role::Compound, Kind::If, _) => {
                    let is_changed = self.revision.touches(tree.span(tree.child(spot.node, 0)));
                    let otherwise =
                        entrance(tree.child(spot.node, 2)).or(spots.gap(Place::Else(spot.node)).filter(|_| is_changed));
                    [
                        (entrance(tree.child(spot.node, 1)), replace(value(0), draft.never)),
                        (otherwise, replace(value(0), draft.always)),
                    ]
                }
                (Role::Compound, kind, _) if is_loop(kind) => {
                    [(entrance(loop_body(tree, spot.node)), draft.deletion(spot.node)), (None, None)]
                }
                (Role::Value, Kind::Conditional, _) => [(value(1), part(2)), (value(2), part(1))],
                (Role::Value, Kind::Binary, Op::And | Op::Or) => [(value(1), part(0)), (None, None)],
                _ => continue,
            };
            let test =
                if is_loop(tree.kind(spot.node)) { condition(tree, spot.node) } else { tree.child(spot.node, 0) };
            let is_changed = self.revision.touches(tree.span(test));
            for (branch, edit) in branches {
                if branch.is_some_and(|branch| self.visits[branch] == 0 && (is_changed || self.was_visited(branch)))
                    && edit.is_some()
                {
                    return edit;
                }
            }
        }
        None
    }

    /// The size of the declarations whose work nothing reads any more. A plain starting value is no work.
    fn unread_declarations(&mut self, idle: &[NodeId]) -> Size {
        let tree = self.draft.tree();
        let mut unused: Vec<Span> = idle.iter().map(|id| tree.span(*id)).collect();
        let mut charge = Size::default();
        for variable in
            self.draft.outline.variables.iter().rev().filter(|variable| tree.kind(variable.node) == Kind::Declarator)
        {
            let value = tree.child(variable.node, 0);
            let is_unread = variable.reads.iter().all(|read| unused.iter().any(|span| span.contains(tree.span(*read))));
            let reads_input = tree.descendants(value).any(|id| tree.name(id) == "Console");
            let is_work = self.draft.code.facts(value).size > 3
                && !matches!(tree.kind(value), Kind::New | Kind::NewArray)
                && !reads_input;
            if is_unread && !unused.iter().any(|span| span.contains(tree.span(variable.node))) {
                unused.push(tree.span(variable.node));
                if is_work && (!variable.reads.is_empty() || self.has_dropped(tree.text(variable.name))) {
                    charge = charge + self.size_of(self.draft.spots.parent(variable.node));
                }
            }
        }
        charge
    }

    fn size_of(&self, statement: NodeId) -> Size {
        let mut tokens = Vec::new();
        push_tokens(self.draft.tree(), statement, &mut tokens);
        Size { tokens: tokens.len() as u32, statements: count_units(self.draft.tree(), statement) as u32 }
    }
}
