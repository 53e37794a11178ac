//! Variables that are declared too little, too often or too far in, and missing modifiers.

use super::{Scene, is_number, zero_of};
use crate::repair::mend::Splice;
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, between, delete, insert, replace};
use crate::syntax::{Kind, Modifiers, NodeId, Op};

impl Scene<'_> {
    pub(super) fn declaration_of(&self, name: NodeId) -> Option<NodeId> {
        self.variables(name).into_iter().find(|&variable| self.tree.symbol(variable) == self.tree.symbol(name))
    }

    /// The name has no declaration that reaches it.
    pub(super) fn declare(&self, node: NodeId, out: &mut Proposals) {
        let (name, uses) = (self.tree.name(node), self.unknown_uses(node));
        let Some(&last) = uses.last().filter(|_| self.call_of(node).is_none()) else { return };
        let is_earlier =
            |&other: &NodeId| self.tree.name(other) == name && self.span(other).start < self.span(node).start;
        if let Some(declarator) = self.all(self.routine(node), Kind::Declarator).filter(is_earlier).last() {
            self.widen_scope(declarator, last, out);
        }
        let assignments: Vec<NodeId> = uses.iter().filter_map(|&name| self.assignment_to(name)).collect();
        let stored =
            assignments.iter().map(|&assign| self.type_of(self.child(assign, 1))).find(|stored| !stored.is_empty());
        let stored = stored.unwrap_or("int");
        if let Some(assign) = self.assignment_to(node).filter(|&assign| self.tree.op(assign) == Op::None)
            && matches!(self.kind(self.parent(assign)), Kind::ExpressionStatement | Kind::List)
        {
            out.offer(SURE + 1, [insert(self.span(node).start, format!("{stored} "))]);
        }
        let is_changed = |&name: &NodeId| matches!(self.tree.op(self.parent(name)), Op::Increment | Op::Decrement);
        let base = if assignments.is_empty() && !uses.iter().any(is_changed) { POSSIBLE + 2 } else { LIKELY };
        // A total that a loop adds to must be declared outside that loop.
        let is_loop =
            |&outer: &NodeId| matches!(self.kind(outer), Kind::For | Kind::Foreach | Kind::While | Kind::DoWhile);
        let first = self.outward(node).filter(is_loop).last().unwrap_or(node);
        if let Some(statement) = self.statement_reaching(first, last) {
            for (cost, value) in self.initial_values(stored, &assignments) {
                out.offer(base + cost, [self.insert_before(statement, &format!("{stored} {name} = {value};"))]);
            }
        }
    }

    pub(super) fn assignment_to(&self, name: NodeId) -> Option<NodeId> {
        Some(self.parent(name)).filter(|&assign| self.kind(assign) == Kind::Assign && self.child(assign, 0) == name)
    }

    fn initial_values(&self, type_name: &str, assignments: &[NodeId]) -> Vec<(Cost, String)> {
        let multiplies =
            |&assign: &NodeId| [assign, self.child(assign, 1)].iter().any(|&part| self.tree.op(part) == Op::Multiply);
        let is_product = assignments.iter().any(|assign| multiplies(assign) && self.tree.op(*assign) != Op::Add);
        let mut values = vec![(Cost::from(is_product), zero_of(type_name))];
        if is_number(type_name) {
            values.push((if is_product { 0 } else { 3 }, "1".to_owned()));
        } else if type_name == "bool" {
            values.push((1, "true".to_owned()));
        }
        values
    }

    /// The statement around `first` in the innermost block that holds `last` too.
    fn statement_reaching(&self, first: NodeId, last: NodeId) -> Option<NodeId> {
        self.outward(first).find(|&statement| {
            let block = self.parent(statement);
            matches!(self.kind(block), Kind::Block | Kind::Unit) && self.span(block).contains(self.span(last))
        })
    }

    fn widen_scope(&self, declarator: NodeId, last: NodeId, out: &mut Proposals) {
        let local = self.parent(declarator);
        let Some(statement) = self.statement_reaching(local, last).filter(|_| self.kind(local) == Kind::Local) else {
            return;
        };
        let (name, declared) = (self.tree.name(declarator), self.type_of(declarator));
        let header = Some(self.parent(self.parent(local))).filter(|&outer| self.kind(outer) == Kind::For);
        if let Some(body) = header.map(|header| self.child(header, 3)) {
            if self.kind(body) == Kind::Empty {
                out.offer(SURE, [delete(self.span(body))]);
            } else if self.kind(body) != Kind::Block
                && let Some(end) = self.statement_reaching(last, local)
            {
                out.offer(LIKELY, [insert(self.span(body).start, "{ "), insert(self.span(end).end, " }")]);
            }
        }
        if self.tree.children(local).len() == 2 {
            let value = if header.is_some() { String::new() } else { format!(" = {}", zero_of(declared)) };
            let outer = self.insert_before(statement, &format!("{declared} {name}{value};"));
            out.offer(LIKELY, [outer, self.undeclare(declarator)]);
        }
    }

    /// The variable is used above its declaration.
    pub(super) fn declare_earlier(&self, node: NodeId, out: &mut Proposals) {
        let is_later =
            |&other: &NodeId| self.tree.symbol(other) == self.tree.symbol(node) && self.span(other) > self.span(node);
        let Some(declarator) = self.all(self.routine(node), Kind::Declarator).find(is_later) else { return };
        let local = self.parent(declarator);
        if let Some(statement) = self.statement_reaching(node, local) {
            out.offer(LIKELY, [self.insert_before(statement, self.tree.written(local)), delete(self.span(local))]);
        }
        self.mend_redeclaration(declarator, out);
    }

    /// Turns the declaration of one variable into an assignment, or into nothing if it has no value.
    fn undeclare(&self, declarator: NodeId) -> Splice {
        let local = self.span(self.parent(declarator));
        match self.child(declarator, 0).present() {
            Some(_) => delete(between(local.start, self.span(declarator).start)),
            None => delete(local),
        }
    }

    pub(super) fn mend_redeclaration(&self, node: NodeId, out: &mut Proposals) {
        let (name, local) = (self.tree.name(node), self.parent(node));
        if self.kind(local) == Kind::Local && self.tree.children(local).len() == 2 {
            out.offer(SURE + 1, [self.undeclare(node)]);
        }
        let is_scope = |&outer: &NodeId| {
            matches!(self.kind(outer), Kind::Block | Kind::For | Kind::Foreach | Kind::Lambda | Kind::Unit)
        };
        let Some(scope) = self.outward(node).find(is_scope) else { return };
        // Its own initial value, and the collection of its `foreach`, still mean the older variable.
        let from = self.span(if self.kind(local) == Kind::Foreach { self.child(local, 1) } else { node }).end;
        let (fresh, later) =
            (self.fresh_name(name), self.uses(scope, name).filter(|&other| self.span(other).start >= from));
        out.offer(LIKELY, later.chain([node]).map(|other| replace(self.name_span(other), fresh.as_str())));
    }

    pub(super) fn initialise(&self, node: NodeId, out: &mut Proposals) {
        let declarator = if self.kind(node) == Kind::Declarator { Some(node) } else { self.declaration_of(node) };
        let Some(declarator) = declarator.filter(|&declarator| self.child(declarator, 0) == NodeId::ABSENT) else {
            return;
        };
        let uses = self.uses(self.routine(node), self.tree.name(node));
        let assignments: Vec<NodeId> = uses.filter_map(|name| self.assignment_to(name)).collect();
        let declared = Some(self.type_of(declarator)).filter(|declared| !declared.is_empty());
        let declared =
            declared.or(assignments.first().map(|&assign| self.type_of(self.child(assign, 1)))).unwrap_or("int");
        let end = self.span(declarator).end;
        // An array that is filled item by item is most often as long as another.
        if let Some(element) = declared.strip_suffix("[]") {
            for other in self
                .variables(declarator)
                .into_iter()
                .filter(|&other| self.type_of(other).ends_with(']') || self.type_of(other) == "string")
            {
                out.offer(SURE, [insert(end, format!(" = new {element}[{}.Length]", self.tree.name(other)))]);
            }
        }
        for (cost, value) in self.initial_values(declared, &assignments) {
            out.offer(SURE + cost, [insert(end, format!(" = {value}"))]);
        }
    }

    pub(super) fn add_modifier(&self, node: NodeId, code: Option<u16>, out: &mut Proposals) {
        let name = if code == Some(5001) {
            "Main"
        } else {
            self.tree.name(
                self.tree.children(node).first().copied().filter(|_| self.kind(node) == Kind::Call).unwrap_or(node),
            )
        };
        for named in
            self.tree.descendants(self.tree.root()).filter(|&named| self.tree.name(named).eq_ignore_ascii_case(name))
        {
            let member = if self.kind(named) == Kind::Declarator { self.parent(named) } else { named };
            if !matches!(self.kind(member), Kind::Method | Kind::Field | Kind::Property | Kind::Constructor) {
                continue;
            }
            let (span, modifiers) = (self.span(member), self.tree.modifiers(member));
            if self.tree.name(named) != name {
                out.offer(SURE, [replace(self.name_span(named), name)]);
            } else if code != Some(122) {
                out.offer(SURE, [insert(self.span(self.child(member, 0)).start, "static ")]);
            } else if modifiers.has(Modifiers::PRIVATE) {
                out.offer(SURE, [replace(self.token_after(span.start, span.end, "private"), "public")]);
            } else {
                out.offer(SURE, [insert(span.start, "public ")]);
            }
        }
        self.mend_members(node, out);
    }
}
