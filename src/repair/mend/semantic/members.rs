//! Members that do not exist, and members used in the wrong way.

use super::Scene;
use crate::repair::mend::proposals::{Cost, LIKELY, POSSIBLE, Proposals, SURE, between, delete, insert, replace};
use crate::repair::mend::spelling::slip;
use crate::repair::mend::vocabulary::{CLASSES, MEMBERS, Member, class_of, is_synonym, keyword_for};
use crate::syntax::{Kind, Label, NodeId};

impl Scene<'_> {
    pub(super) fn mend_members(&self, node: NodeId, out: &mut Proposals) {
        let whole = self.call_of(node).unwrap_or(node);
        for part in self.tree.descendants(whole).take(60) {
            match self.kind(part) {
                // The others have a type, or name a class, and so are not at fault.
                Kind::Member if self.has_failed(self.call_of(part).unwrap_or(part)) => {
                    self.mend_member(part, out);
                }
                Kind::Call | Kind::Index if part == whole && self.has_failed(part) => self.mend_brackets(part, out),
                _ => {}
            }
        }
    }

    fn mend_member(&self, node: NodeId, out: &mut Proposals) {
        let (name, target, call) = (self.tree.name(node), self.child(node, 0), self.call_of(node));
        let target_name =
            if self.kind(target) == Kind::Member { self.tree.name(target) } else { self.tree.written(target) };
        let is_variable = self.variables(node).iter().any(|&variable| self.tree.name(variable) == target_name);
        let is_static = !is_variable && CLASSES.iter().any(|class| class.name == class_of(target_name));
        let class = class_of(if is_static { target_name } else { self.type_of(target) });
        let mut offered = ("", false);
        for member in MEMBERS.iter().filter(|member| member.is_static == is_static) {
            let is_own = member.owner == class || (!is_static && (member.is_extension || member.owner == "Object"));
            if !is_own || offered == (member.name, member.is_method) {
                continue;
            }
            let exact = (member.name == name).then_some(SURE);
            if let Some(cost) =
                exact.or(is_synonym(name, member.name).then_some(SURE)).or_else(|| slip(name, member.name))
            {
                offered = (member.name, member.is_method);
                self.use_member(node, member, cost + Cost::from(member.is_extension), out);
            }
        }
        let is_own_member = |&own: &NodeId| {
            matches!(self.kind(own), Kind::Method | Kind::Property) || self.kind(self.parent(own)) == Kind::Field
        };
        for own in self.tree.descendants(self.tree.root()).filter(is_own_member).map(|own| self.tree.name(own)) {
            if let Some(cost) = slip(name, own) {
                out.offer(cost, [replace(self.name_span(node), own)]);
            }
        }
        if is_static && CLASSES.iter().any(|class| class.name == name) {
            out.offer(SURE, [delete(between(self.span(node).start, self.name_span(node).start))]);
        }
        match call {
            Some(call) => self.mend_call(node, call, is_static, out),
            None => out.offer(LIKELY, [insert(self.span(node).end, "()")]),
        }
    }

    /// Puts `member` in the node's place, and adds or drops `()` to suit it.
    fn use_member(&self, node: NodeId, member: &Member, cost: Cost, out: &mut Proposals) {
        let name = self.name_span(node);
        let renamed = (member.name != self.tree.name(node)).then(|| replace(name, member.name));
        let brackets = match self.call_of(node) {
            None if member.is_method => Some(insert(self.span(node).end, "()")),
            Some(call) if !member.is_method && self.arguments(call).is_empty() => {
                Some(delete(between(name.end, self.span(call).end)))
            }
            _ => None,
        };
        out.offer(cost, renamed.into_iter().chain(brackets));
    }

    fn mend_call(&self, node: NodeId, call: NodeId, is_static: bool, out: &mut Proposals) {
        let (name, target, end) = (self.tree.name(node), self.child(node, 0), self.span(call).end);
        let (arguments, target_end) = (self.arguments(call), self.span(self.child(node, 0)).end);
        match *arguments {
            [index] if matches!(name, "charAt" | "get" | "at") || slip(name, "charAt").is_some() => {
                let opener = replace(between(target_end, self.span(index).start), "[");
                out.offer(SURE, [opener, replace(between(self.span(index).end, end), "]")]);
            }
            [] if name.starts_with("OrderBy") => {
                out.offer(SURE, [insert(end - 1, format!("{0} => {0}", self.fresh_name("x")))])
            }
            [_, _] if name.starts_with("ToInt") => out.offer(LIKELY, [replace(self.name_span(node), "ToString")]),
            [_] if matches!(name, "Any" | "Exists") => out.offer(LIKELY, [replace(self.name_span(node), "Contains")]),
            _ => {}
        }
        for member in
            MEMBERS.iter().filter(|member| member.name.eq_ignore_ascii_case(name) && member.is_static != is_static)
        {
            if is_static {
                self.call_on_first_argument(call, member.name, member.is_method, out);
            } else if member.owner == class_of(self.type_of(target)) || member.owner == "Math" {
                let opener = insert(self.span(target).start, format!("{}.{}(", keyword_for(member.owner), member.name));
                let (next, joint) = arguments.first().map_or((end - 1, ""), |&first| (self.span(first).start, ", "));
                out.offer(LIKELY, [opener, replace(between(target_end, next), joint)]);
            }
        }
        // The member exists, on what the target could be turned into.
        for wanted in ["string", "List<>"] {
            self.convert_to(target, wanted, POSSIBLE - 1, out);
        }
    }

    /// `F(a, b)` becomes `a.Name(b)`.
    pub(super) fn call_on_first_argument(&self, call: NodeId, name: &str, is_method: bool, out: &mut Proposals) {
        let [first, rest @ ..] = self.arguments(call) else { return };
        let (span, end) = (self.span(*first), self.span(call).end);
        let tail = match rest.first() {
            Some(&second) => replace(between(span.end, self.span(second).start), format!(".{name}(")),
            None => replace(between(span.end, end), format!(".{name}{}", if is_method { "()" } else { "" })),
        };
        let parentheses = self.wrap(*first, "", "", Label::new(Kind::Member), 0);
        out.offer(LIKELY, [delete(between(self.span(call).start, span.start)), tail].into_iter().chain(parentheses));
    }

    /// `a(i)` for `a[i]` and the reverse, `a[i][j]` for `a[i, j]` and the reverse, `2(x)`, and a forgotten `new`.
    fn mend_brackets(&self, node: NodeId, out: &mut Proposals) {
        let (target, span, arguments) = (self.child(node, 0), self.span(node), self.arguments(node));
        let is_call = self.kind(node) == Kind::Call;
        let opener = self.token_after(self.span(target).end, span.end, if is_call { "(" } else { "[" });
        let (open, close) = if is_call { ("[", "]") } else { ("(", ")") };
        if !arguments.is_empty() {
            out.offer(LIKELY, [replace(opener, open), replace(between(span.end - 1, span.end), close)]);
        }
        if self.tree.name(target).starts_with(char::is_uppercase) && self.kind(target) == Kind::Name {
            out.offer(LIKELY, [insert(span.start, "new ")]);
        }
        match (is_call, arguments) {
            (true, []) => out.offer(LIKELY, [delete(between(opener.start, span.end))]),
            (true, [_]) if super::is_number(self.type_of(target)) => out.offer(LIKELY, [insert(opener.start, " * ")]),
            (false, &[row, column]) => {
                out.offer(LIKELY, [replace(between(self.span(row).end, self.span(column).start), "][")])
            }
            (false, [_]) if self.kind(self.parent(node)) == Kind::Index => {
                let next = self.span(self.child(self.parent(node), 1)).start;
                out.offer(LIKELY, [replace(between(span.end - 1, next), ", ")]);
            }
            _ => {}
        }
    }
}
