//! Calls of the program's functions, of delegates and of the library.

use super::Emitter;
use super::code::{Instruction, Operation, Register, Window};
use super::program::Site;
use crate::engine::ir::{self, Form, Id};
use crate::engine::library::{self, Body};
use crate::engine::types::{Category, FunctionId, TypeId, TypeList};

/// The fuel for calling the library, which charges for bulk work itself.
const NATIVE_COST: u32 = 6;

const DELEGATES: [&str; 6] = ["Func<", "Action<", "Predicate<", "Comparison<", "Converter<", "MatchEvaluator"];

impl Emitter<'_> {
    pub(super) fn call(&mut self, id: Id, result: Register) {
        let node = self.module.node(id);
        if let Form::Native(native, type_arguments) = node.form {
            return self.call_native(id, native, type_arguments, result);
        }
        let window = self.window(self.module.children(id));
        match node.form {
            Form::Call(function) => {
                self.pass_captures(function);
                self.add(Instruction::Call(result, window.start, function));
            }
            Form::Closure(function) => {
                self.pass_captures(function);
                self.compute(result, Operation::Closure(window.start, function, node.ty));
            }
            Form::CallVirtual(slot) => self.add(Instruction::CallVirtual(result, window, slot)),
            _ => {
                let arguments = Window { start: Register(window.start.0 + 1), count: window.count.saturating_sub(1) };
                self.add(Instruction::Invoke(result, arguments));
            }
        }
    }

    fn pass_captures(&mut self, function: FunctionId) {
        for &local in self.module.captures(function) {
            let register = self.temporary();
            let cell = self.home(local);
            self.transfer(register, cell);
            self.free = register.0 + 1;
        }
    }

    fn call_native(&mut self, id: Id, native: ir::Native, type_arguments: TypeList, result: Register) {
        let class = library::classes().get(usize::from(native.class));
        let Some(member) = class.and_then(|class| class.members.get(usize::from(native.member))) else {
            return self.give_up("a member that the library lacks");
        };
        let native = match member.body {
            Body::Native(native) => native,
            Body::Constant(value) => return self.add(Instruction::Set(result, value.ty, value.bits)),
        };
        let (returns, children) = (self.module.node(id).ty, self.module.children(id));
        let site = self.program.sites.len() as u32;
        self.program.sites.push(Site { native, returns, type_arguments, has_this: has_this(member.signature) });
        self.cost = self.cost.saturating_add(NATIVE_COST);

        let mut arguments = [Register::default(); 3];
        let may_lack_a_delegate = children.iter().any(|&child| self.may_be_null_delegate(child));
        if children.len() > arguments.len() || may_lack_a_delegate {
            let window = self.window(children);
            if may_lack_a_delegate {
                self.require_delegates(window, member.signature);
            }
            return self.compute(result, Operation::Native(window, site));
        }
        for (position, &child) in children.iter().enumerate() {
            arguments[position] = self.value_before(child, &children[position + 1..]);
        }
        self.add(Instruction::Native { result, arguments, count: children.len() as u8, site });
    }

    fn may_be_null_delegate(&self, id: Id) -> bool {
        let node = self.module.node(self.taken(id));
        node.ty > TypeId::OBJECT_ARRAY
            && !matches!(node.form, Form::Closure(_))
            && self.module.types.category(node.ty) == Category::Delegate
    }

    /// The library refuses a null delegate at once, even if it would never have called it.
    fn require_delegates(&mut self, arguments: Window, signature: &str) {
        for (position, parameter) in (u16::from(has_this(signature))..arguments.count).zip(parameters(signature)) {
            if let Some((ty, name)) = parameter.trim().rsplit_once(' ')
                && DELEGATES.iter().any(|delegate| ty.starts_with(delegate))
            {
                let (argument, label) = (Register(arguments.start.0 + position), self.temporary());
                let name = self.intern(&name.encode_utf16().collect::<Vec<_>>());
                self.add(Instruction::Constant(label, name));
                self.compute(argument, Operation::Require { argument, name: label });
            }
        }
    }
}

fn has_this(signature: &str) -> bool {
    !["static ", "new(", "operator ", "implicit ", "explicit "].iter().any(|start| signature.starts_with(start))
}

/// The type and name of each parameter.
fn parameters(signature: &str) -> impl Iterator<Item = &str> {
    let list = signature.strip_suffix(')').and_then(|open| open.rsplit_once('(')).map_or("", |(_, list)| list);
    let mut depth = 0;
    list.split(move |letter| {
        depth += i32::from(letter == '<') - i32::from(letter == '>');
        letter == ',' && depth == 0
    })
}
