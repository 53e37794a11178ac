//! Missing `return` and `break`, statements that do nothing, and assignments to what cannot change.

use super::{Scene, zero_of};
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, between, delete, insert, replace};
use crate::repair::mend::spelling::slip;
use crate::syntax::{Kind, NodeId, Op};

impl Scene<'_> {
    pub(super) fn mend_return(&self, node: NodeId, out: &mut Proposals) {
        let Some(method) = self.enclosing(node, Kind::Method) else { return };
        let (returned, body) = (self.type_of(method), self.child(method, 3));
        if let Some(statement) = self.enclosing(node, Kind::Return) {
            let (value, end) = (self.child(statement, 0), self.span(statement).end);
            if value != NodeId::ABSENT {
                return out.offer(LIKELY, [replace(self.span(self.child(method, 0)), self.type_of(value))]);
            }
            for (cost, value) in self.results(statement, end, returned) {
                out.offer(cost, [insert(end - 1, format!(" {value}"))]);
            }
            return;
        }
        let Some(&last) = self.tree.children(body).last() else {
            return out.offer(POSSIBLE, [insert(self.span(body).start + 1, format!(" return {};", zero_of(returned)))]);
        };
        self.return_last_values(last, out);
        for (cost, value) in self.results(body, self.span(body).end, returned) {
            out.offer(cost, [self.insert_after(last, &format!("return {value};"))]);
        }
    }

    /// What a method may have to return at `offset`.
    fn results(&self, within: NodeId, offset: u32, returned: &str) -> Vec<(Cost, String)> {
        let mut results = Vec::new();
        let routine = self.routine(within);
        for variable in self.variables_at(within, offset) {
            let name = self.tree.name(variable);
            let is_written = |user: NodeId| {
                self.kind(user) == Kind::Assign || matches!(self.tree.op(user), Op::Increment | Op::Decrement)
            };
            let changes = self
                .uses(routine, name)
                .any(|name| is_written(self.parent(name)) && self.child(self.parent(name), 0) == name);
            let cost = match self.type_of(variable) == returned {
                true if changes => SURE + 1,
                true => LIKELY + Cost::from(self.kind(variable) == Kind::Parameter),
                false => POSSIBLE,
            };
            results.push((cost, name.to_owned()));
        }
        // A search that returns one truth value from its loop returns the other after it.
        let says_false =
            self.all(routine, Kind::Return).any(|other| self.tree.written(self.child(other, 0)) == "false");
        match returned {
            "bool" => {
                results.extend([(LIKELY - Cost::from(says_false), "true".to_owned()), (LIKELY, "false".to_owned())])
            }
            _ => results.push((LIKELY, zero_of(returned))),
        }
        results
    }

    /// The last statement computes or prints the result, and does not return it.
    fn return_last_values(&self, last: NodeId, out: &mut Proposals) {
        let value = self.child(last, 0);
        if self.kind(last) != Kind::ExpressionStatement || self.kind(value) != Kind::Call {
            return;
        }
        match *self.arguments(value) {
            [printed] if self.tree.written(self.child(value, 0)).starts_with("Console.Write") => {
                let head = replace(between(self.span(value).start, self.span(printed).start), "return ");
                out.offer(SURE + 1, [head, delete(between(self.span(printed).end, self.span(value).end))]);
            }
            _ => out.offer(SURE + 1, [insert(self.span(last).start, "return ")]),
        }
    }

    pub(super) fn add_break(&self, node: NodeId, out: &mut Proposals) {
        let statements = self.enclosing(node, Kind::Section).map(|section| self.tree.children(self.child(section, 1)));
        if let Some(&last) = statements.and_then(|statements| statements.last()) {
            out.offer(SURE, [self.insert_after(last, "break;")]);
        }
    }

    /// An expression that stands as a statement and has no effect.
    pub(super) fn mend_statement(&self, node: NodeId, out: &mut Proposals) {
        let is_holder = |outer: NodeId| matches!(self.kind(outer), Kind::ExpressionStatement | Kind::List);
        let value = self.outward(node).find(|&inner| is_holder(self.parent(inner))).unwrap_or(self.child(node, 0));
        let (span, statement, bare) = (self.span(value), self.parent(value), self.tree.bare(value));
        let previous = self.tree.source()[..span.start as usize].trim_end();
        match (self.kind(bare), self.tree.op(bare)) {
            (Kind::Name, _) if self.kind(statement) == Kind::List => {
                out.offer(LIKELY, [delete(span)]);
                out.offer(LIKELY, [insert(span.end, "++")]);
                out.offer(LIKELY + 1, [insert(span.end, " = 0")]);
            }
            (Kind::Name | Kind::Member, _) => {
                out.offer(LIKELY, [insert(span.end, "()")]);
                self.mend_name_of_jump(bare, out);
            }
            (Kind::Binary, Op::Equal) => out.offer(SURE + 1, [replace(self.operator_span(bare), "=")]),
            (Kind::Binary, op) => out.offer(LIKELY, [replace(self.operator_span(bare), format!("{}=", op.text()))]),
            (Kind::Prefix, Op::Not) => {
                out.offer(LIKELY, [insert(span.start, format!("{} = ", self.tree.written(self.child(bare, 0))))]);
            }
            (Kind::Conditional, _) if bare == value => {
                let [condition, then, otherwise] = [0, 1, 2].map(|position| self.span(self.child(bare, position)));
                let joints = [
                    replace(between(condition.end, then.start), ") "),
                    replace(between(then.end, otherwise.start), "; else "),
                ];
                out.offer(SURE + 1, joints.into_iter().chain([insert(span.start, "if (")]));
            }
            _ => {}
        }
        out.offer(SURE + 1, [insert(span.start, "return ")]);
        if previous.ends_with(';') && self.tree.written(value).starts_with(['+', '-']) {
            out.offer(SURE, [delete(between(previous.len() as u32 - 1, previous.len() as u32))]);
        }
    }

    fn mend_name_of_jump(&self, name: NodeId, out: &mut Proposals) {
        for keyword in ["break", "continue", "return"] {
            if let Some(cost) = slip(self.tree.written(name), keyword) {
                out.offer(cost, [replace(self.span(name), keyword)]);
            }
        }
    }

    /// An assignment to a string's character or to the variable of a `foreach`. Says whether it is one.
    pub(super) fn mend_read_only(&self, node: NodeId, out: &mut Proposals) -> bool {
        let target = if self.kind(node) == Kind::Assign { self.child(node, 0) } else { node };
        let text = self.child(target, 0);
        if self.kind(target) == Kind::Index && self.kind(text) == Kind::Name && self.type_of(text) == "string" {
            self.edit_characters(text, out);
            return true;
        }
        let looped = self.declaration_of(target).map(|variable| self.parent(variable));
        let Some(looped) = looped.filter(|&looped| self.kind(looped) == Kind::Foreach) else { return false };
        let (collection, index) = (self.child(looped, 1), self.fresh_name("i"));
        let (items, size) =
            (self.tree.written(collection), if self.type_of(collection).ends_with('>') { "Count" } else { "Length" });
        let header = between(self.span(looped).start, self.span(collection).end);
        let header = replace(header, format!("for (int {index} = 0; {index} < {items}.{size}; {index}++"));
        let uses = self.uses(self.child(looped, 2), self.tree.name(target));
        out.offer(LIKELY, uses.map(|name| replace(self.span(name), format!("{items}[{index}]"))).chain([header]));
        true
    }

    /// Works on a copy of the string as an array, from the outermost statement that changes it.
    fn edit_characters(&self, text: NodeId, out: &mut Proposals) {
        let (name, copy, routine) = (self.tree.name(text), self.fresh_name("chars"), self.routine(text));
        let is_outermost =
            |&statement: &NodeId| [self.parent(statement), self.parent(self.parent(statement))].contains(&routine);
        let Some(statement) = self.outward(text).find(is_outermost) else { return };
        let later = self.uses(routine, name).filter(|&other| self.span(other).start >= self.span(statement).start);
        let later: Vec<NodeId> = later.filter(|&other| self.tree.name(self.parent(other)) != "Length").collect();
        // Reading from the old string may be just what the student needs, as when reversing it.
        for (cost, reads_copy) in [(LIKELY, true), (LIKELY + 1, false)] {
            let changes = later.iter().filter_map(|&other| {
                let index = self.parent(other);
                let is_written =
                    self.kind(self.parent(index)) == Kind::Assign && self.child(self.parent(index), 0) == index;
                match self.kind(index) {
                    Kind::Index => (reads_copy || is_written).then(|| replace(self.span(other), copy.as_str())),
                    _ => Some(replace(self.span(other), format!("new string({copy})"))),
                }
            });
            out.offer(
                cost,
                changes.chain([self.insert_before(statement, &format!("char[] {copy} = {name}.ToCharArray();"))]),
            );
        }
    }
}
