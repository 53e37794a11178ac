//! Names that do not exist, or are not the ones meant.

use super::Scene;
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, UNLIKELY, delete, insert, replace};
use crate::repair::mend::spelling::slip;
use crate::repair::mend::vocabulary::{
    CLASSES, FOREIGN_NAMES, MEMBERS, TYPE_WORDS, VALUE_WORDS, is_synonym, keyword_for,
};
use crate::syntax::layout::newline_of;
use crate::syntax::{Kind, NodeId};

impl Scene<'_> {
    /// Every use of the node's name that has an error.
    pub(super) fn unknown_uses(&self, node: NodeId) -> Vec<NodeId> {
        let is_unknown = |&other: &NodeId| {
            self.errors
                .iter()
                .any(|error| error.span.start == self.span(other).start && matches!(error.code, Some(103 | 246)))
        };
        self.uses(self.routine(node), self.tree.name(node)).filter(is_unknown).collect()
    }

    fn rename(&self, uses: &[NodeId], cost: Cost, name: &str, out: &mut Proposals) {
        out.offer(cost, uses.iter().map(|&node| replace(self.name_span(node), name)));
    }

    pub(super) fn mend_name(&self, node: NodeId, out: &mut Proposals) {
        let (name, uses) = (self.tree.name(node), self.unknown_uses(node));
        self.respell(node, &uses, VALUE_WORDS, out);
        if let Some(call) = self.call_of(node) {
            self.mend_callee(node, call, &uses, out);
            return;
        }
        let (variables, routine) = (self.variables(node), self.routine(node));
        let is_assigned = uses.iter().any(|&name| self.assignment_to(name).is_some());
        for &variable in &variables {
            let other = self.tree.name(variable);
            // Code pasted from elsewhere has its own name for a parameter, and leaves the real one unused.
            let is_unused = self.uses(routine, other).next().is_none();
            let guess =
                if is_unused { LIKELY + Cost::from(is_assigned) } else { POSSIBLE + Cost::from(uses.len() > 1) };
            self.rename(&uses, slip(name, other).map_or(guess, |cost| cost.min(guess)), other, out);
            if let Some(member) = name.strip_prefix(other).filter(|member| is_synonym(member, "Length")) {
                self.rename(&uses, LIKELY, &format!("{other}.{member}"), out);
            } else if is_synonym(name, "Length") && !super::is_number(self.type_of(variable)) {
                self.rename(&uses, LIKELY + 1, &format!("{other}.Length"), out);
            }
        }
        if let [parameter] = *self.tree.children(self.child(routine, 2))
            && uses.len() > 2
            && self.uses(routine, self.tree.name(parameter)).next().is_none()
        {
            out.offer(LIKELY - 1, [replace(self.name_span(parameter), name)]);
        }
    }

    /// Takes the name for a keyword or a class.
    fn respell(&self, node: NodeId, uses: &[NodeId], keywords: &[&str], out: &mut Proposals) {
        let name = self.tree.name(node);
        for (_, meant) in FOREIGN_NAMES.iter().filter(|pair| pair.0.eq_ignore_ascii_case(name)) {
            self.rename(uses, SURE + 1, meant, out);
        }
        for keyword in keywords {
            if let Some(cost) = slip(name, keyword) {
                self.rename(uses, cost, keyword, out);
            }
        }
        let is_receiver = self.kind(self.parent(node)) == Kind::Member;
        if !is_receiver && keywords == VALUE_WORDS {
            return;
        }
        for class in CLASSES.iter().filter(|class| class.name == name) {
            self.add_using(class.namespace, out);
        }
        let own = self.all(self.tree.root(), Kind::Class).map(|class| self.tree.name(class));
        for class in own.chain(CLASSES.iter().map(|class| class.name)) {
            if let Some(cost) = slip(name, class).filter(|_| name.len() > 3) {
                self.rename(uses, cost + 1, keyword_for(class), out);
            }
        }
    }

    fn add_using(&self, namespace: &str, out: &mut Proposals) {
        let (root, newline) = (self.tree.root(), newline_of(self.tree.source()));
        let line = format!("using {namespace};");
        match self.tree.children(root).iter().rfind(|&&item| self.kind(item) == Kind::Using) {
            Some(&last) => out.offer(SURE, [self.insert_after(last, &line)]),
            None => out.offer(SURE, [insert(self.span(self.child(root, 0)).start, line + newline)]),
        }
    }

    fn mend_callee(&self, node: NodeId, call: NodeId, uses: &[NodeId], out: &mut Proposals) {
        let (name, arguments) = (self.tree.name(node), self.arguments(call));
        for method in self.all(self.tree.root(), Kind::Method).take(40) {
            let fits = self.tree.children(self.child(method, 2)).len() == arguments.len();
            if let Some(cost) = slip(name, self.tree.name(method)).or(fits.then_some(POSSIBLE + 1)) {
                self.rename(uses, cost, self.tree.name(method), out);
            }
        }
        for (keyword, cost) in ["return", "if", "while"].into_iter().filter_map(|word| Some((word, slip(name, word)?)))
        {
            self.rename(&[node], cost, keyword, out);
        }
        for member in
            MEMBERS.iter().filter(|member| member.name.eq_ignore_ascii_case(name) || is_synonym(name, member.name))
        {
            if member.is_static && matches!(member.owner, "Math" | "Console" | "Char" | "Array" | "Convert" | "String")
            {
                let cost = SURE + Cost::from(!matches!(member.owner, "Math" | "Console"));
                self.rename(&[node], cost, &format!("{}.{}", keyword_for(member.owner), member.name), out);
            } else if !member.is_static {
                self.call_on_first_argument(call, member.name, member.is_method, out);
            }
        }
    }

    pub(super) fn mend_type_name(&self, node: NodeId, out: &mut Proposals) {
        if let Some(using) = self.enclosing(node, Kind::Using) {
            return self.mend_using(using, out);
        }
        let (name, uses) = (self.tree.name(node), self.unknown_uses(node));
        self.respell(node, &uses, TYPE_WORDS, out);
        if name.ends_with("Exception") {
            self.rename(&uses, POSSIBLE, "Exception", out);
        }
        if self.kind(self.parent(node)) == Kind::Local {
            // `retrun x;` and `esle x = 1;` read as declarations.
            for (keyword, cost) in ["return", "else"].into_iter().filter_map(|word| Some((word, slip(name, word)?))) {
                self.rename(&[node], cost, keyword, out);
            }
            if self.child(self.child(self.parent(node), 1), 0) != NodeId::ABSENT {
                self.rename(&[node], UNLIKELY, "var", out);
            }
        }
    }

    fn mend_using(&self, using: NodeId, out: &mut Proposals) {
        let name = self.child(using, 0);
        let (written, last) = (self.tree.written(name), self.tree.name(name));
        for class in CLASSES.iter() {
            let is_shortened = class.namespace.rsplit('.').next() == Some(last);
            if let Some(cost) =
                slip(written, class.namespace).filter(|&cost| cost < POSSIBLE).or(is_shortened.then_some(LIKELY))
            {
                out.offer(cost, [replace(self.span(name), class.namespace)]);
            }
        }
        out.offer(LIKELY, [insert(self.span(name).start, "static ")]);
        out.offer(POSSIBLE, [delete(self.span(using))]);
    }

    /// Another variable, or one item of this one, may have the type that is needed.
    pub(super) fn swap_variables(&self, node: NodeId, out: &mut Proposals) {
        let variables = self.variables(node);
        let assigned = Some(self.parent(node)).filter(|&outer| self.kind(outer) == Kind::Assign).unwrap_or(node);
        for name in self.all(assigned, Kind::Name).filter(|&name| !self.type_of(name).is_empty()).take(4) {
            let (span, own) = (self.span(name), self.type_of(name));
            let has_items =
                (own == "string" || own.ends_with(['>', ']'])) && self.kind(self.parent(name)) != Kind::Index;
            for &variable in &variables {
                let other = self.tree.name(variable);
                let sibling = |&operand: &NodeId| self.tree.written(operand) == other;
                if self.type_of(variable) != own && !self.tree.children(self.parent(name)).iter().any(sibling) {
                    let is_unused = self.uses(self.routine(node), other).next().is_none();
                    out.offer(if is_unused { LIKELY + 1 } else { POSSIBLE + 1 }, [replace(span, other)]);
                }
                if has_items && self.kind(self.parent(self.parent(self.parent(variable)))) == Kind::For {
                    out.offer(POSSIBLE - 1, [insert(span.end, format!("[{other}]"))]);
                }
            }
        }
    }
}
