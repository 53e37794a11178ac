//! Operators that do not fit their operands.

use super::{Scene, is_number};
use crate::repair::mend::proposals::{LIKELY, POSSIBLE, Proposals, SURE, between, delete, insert, replace, surround};
use crate::syntax::{Kind, NodeId, Op};

impl Scene<'_> {
    pub(super) fn mend_operators(&self, node: NodeId, out: &mut Proposals) {
        let is_expression = |&outer: &NodeId| self.kind(outer) >= Kind::Name;
        let whole = self.outward(node).take_while(is_expression).last().unwrap_or(node);
        let comparisons = self.all(whole, Kind::Assign).filter(|&assign| self.is_meant_to_compare(assign));
        let operators: Vec<_> = comparisons.map(|assign| replace(self.operator_span(assign), "==")).collect();
        out.offer(SURE, operators);
        let node = self.tree.bare(node);
        let (left, right) = (self.child(node, 0), self.child(node, 1));
        match (self.kind(node), self.tree.op(node)) {
            (Kind::Lambda, _) => {
                out.offer(
                    SURE + 1,
                    [replace(self.token_after(self.span(left).end, self.span(right).start, "=>"), ">=")],
                );
            }
            (Kind::Prefix, Op::Not) if is_number(self.type_of(left)) => {
                let not = delete(between(self.span(node).start, self.span(left).start));
                out.offer(LIKELY, self.compared(left, Op::Equal).into_iter().chain([not]));
            }
            (Kind::Binary, Op::And | Op::Or) => self.mend_logic(node, out),
            (Kind::Binary, _) if self.has_failed(node) => {
                self.regroup(node, out);
                self.match_operands(left, right, out);
            }
            (Kind::Assign, op) if op != Op::None => self.convert_to(right, self.type_of(left), SURE + 1, out),
            _ => {}
        }
        // `1 = x;`
        let assign = self.parent(node);
        if self.kind(self.parent(assign)) == Kind::ExpressionStatement && self.kind(assign) == Kind::Assign {
            let (target, value) = (self.child(assign, 0), self.child(assign, 1));
            if target == node && self.kind(value) == Kind::Name {
                let swap = |old, new| replace(self.span(old), self.tree.written(new));
                out.offer(POSSIBLE, [swap(target, value), swap(value, target)]);
            }
        }
    }

    fn is_meant_to_compare(&self, assign: NodeId) -> bool {
        let is_target = self.kind(self.parent(assign)) == Kind::Assign
            && self.kind(self.parent(self.parent(assign))) == Kind::ExpressionStatement;
        let user = self.outward(self.parent(assign)).find(|&outer| self.kind(outer) != Kind::Paren).unwrap_or_default();
        let is_stored = matches!(self.kind(user), Kind::ExpressionStatement | Kind::List | Kind::Initialiser);
        let is_compared = self.kind(user) == Kind::Binary && !matches!(self.tree.op(user), Op::And | Op::Or);
        self.tree.op(assign) == Op::None && !is_target && !is_stored && !is_compared
    }

    fn mend_logic(&self, node: NodeId, out: &mut Proposals) {
        let (left, right) = (self.child(node, 0), self.child(node, 1));
        // `x == 1 || 2`
        if is_comparison(self.tree.op(left))
            && matches!(self.kind(right), Kind::Integer | Kind::Char | Kind::String | Kind::Name)
        {
            let subject =
                &self.tree.source()[between(self.span(left).start, self.span(self.child(left, 1)).start).range()];
            out.offer(SURE + 1, [insert(self.span(right).start, subject)]);
        }
        let numbers = || [left, right].into_iter().filter(|&operand| is_number(self.type_of(operand)));
        out.offer(LIKELY, numbers().flat_map(|operand| self.compared(operand, Op::NotEqual)));
        out.offer(LIKELY + 1, numbers().flat_map(|operand| self.compared(operand, Op::Equal)));
    }

    /// The operators bind in another order than the student thought.
    fn regroup(&self, node: NodeId, out: &mut Proposals) {
        let (left, right, op) = (self.child(node, 0), self.child(node, 1), self.tree.op(node));
        let is_binary = |operand| self.kind(operand) == Kind::Binary;
        // `a < b < c`
        if is_comparison(op) && is_binary(left) && is_comparison(self.tree.op(left)) {
            out.offer(SURE, [insert(self.span(left).end, format!(" && {}", self.tree.written(self.child(left, 1))))]);
        }
        // `a & 1 == 0`
        if matches!(op, Op::BitAnd | Op::BitOr | Op::Xor) && is_binary(right) && is_comparison(self.tree.op(right)) {
            out.offer(SURE, surround(between(self.span(left).start, self.span(self.child(right, 0)).end), "(", ")"));
            if op == Op::BitAnd {
                out.offer(POSSIBLE, [replace(self.operator_span(node), "%")]);
            }
        }
        // `text + n == 0 ? "a" : "b"`
        if is_comparison(op) && self.tree.op(left) == Op::Add && self.type_of(left) == "string" {
            let outer = Some(self.parent(node)).filter(|&outer| self.kind(outer) == Kind::Conditional).unwrap_or(node);
            out.offer(SURE, surround(between(self.span(self.child(left, 1)).start, self.span(outer).end), "(", ")"));
        }
        // `n % 2.ToString()`
        let receiver = self.child(self.child(right, 0), 0);
        if self.kind(right) == Kind::Call && self.kind(receiver) == Kind::Integer {
            out.offer(SURE, surround(between(self.span(left).start, self.span(receiver).end), "(", ")"));
        }
    }

    fn match_operands(&self, left: NodeId, right: NodeId, out: &mut Proposals) {
        for (operand, other) in [(right, left), (left, right)] {
            let is_literal = matches!(self.kind(operand), Kind::String | Kind::Char | Kind::Real);
            self.convert_to(operand, self.type_of(other), if is_literal { SURE } else { LIKELY }, out);
        }
    }
}

fn is_comparison(op: Op) -> bool {
    matches!(op, Op::Equal | Op::NotEqual | Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual)
}
