//! Copies the program's generic code for each list of type arguments, and describes each class that a run can meet.

use rustc_hash::FxHashMap;

use super::Binder;
use super::build::Ids;
use super::model::Code;
use super::model::Literal;
use super::model::MemberId;
use super::scopes::FunctionFacts;
use crate::engine::ir::{Form, Function, Id, Label, Local, LocalId, Node};
use crate::engine::types::{Class, FunctionId, TypeId, TypeList};

/// Generic code can ask for ever more copies of itself.
const MAX_INSTANCES: usize = 2_000;

/// One generic function, with those inside it, on the way to its copy.
struct Copying {
    arguments: TypeList,
    functions: Vec<(FunctionId, FunctionId)>,
    locals: FxHashMap<LocalId, LocalId>,
    labels: FxHashMap<Label, Label>,
}

impl Binder<'_> {
    /// The function that is to be `template` with these type arguments.
    pub(super) fn instance(&mut self, template: FunctionId, arguments: TypeList) -> FunctionId {
        if arguments.len == 0 {
            return template;
        }
        *self.instances.entry((template, arguments)).or_insert_with(|| {
            let at = self.module.function(template).at;
            self.module.functions.push(Function { at, is_template: true, ..Function::default() });
            self.functions.push(FunctionFacts {
                instance_of: Some((template, arguments)),
                ..self.functions[template.0 as usize]
            });
            FunctionId(self.functions.len() as u32 - 1)
        })
    }

    pub(super) fn instantiate(&mut self) {
        let is_generic = self.declared.definitions.iter().any(|definition| definition.generics.len > 0);
        let mut types: Vec<TypeId> = self.declared.definitions.iter().map(|definition| definition.ty).collect();
        let (mut next_function, mut next_node) = (0, 0);
        while !types.is_empty() || next_function < self.functions.len() {
            while let Some(ty) = types.pop() {
                self.describe_class(ty, &mut types);
            }
            while let Some(facts) = self.functions.get(next_function).copied() {
                if self.instances.len() + self.universe.table.classes.len() > MAX_INSTANCES || self.report.failures > 0
                {
                    let at = self.module.functions[next_function].at;
                    return self.report.give_up("generic code with this many instances", self.tree.span(at));
                }
                if let Some((template, arguments)) = facts.instance_of
                    && self.universe.table.list(arguments).iter().all(|ty| !self.is_open(*ty) && *ty != TypeId::ERROR)
                {
                    self.copy_function(template, FunctionId(next_function as u32), arguments);
                }
                next_function += 1;
            }
            for node in self.module.nodes[next_node..].iter().filter(|_| is_generic) {
                let tested = if let Form::Is(ty) | Form::TypeOf(ty) = node.form { ty } else { node.ty };
                types.extend(Some(tested).filter(|ty| self.universe.table.info(*ty).has_user));
            }
            next_node = self.module.nodes.len();
        }
    }

    /// Adds the types that it mentions to `more`.
    fn describe_class(&mut self, ty: TypeId, more: &mut Vec<TypeId>) {
        let info = *self.universe.table.info(ty);
        if !info.has_user
            || info.is_open
            || self.universe.table.classes.contains_key(&info.unnamed)
            || self.universe.table.classes.len() > MAX_INSTANCES
        {
            return;
        }
        more.extend_from_slice(self.arguments(ty));
        let Some(index) = self.definition_index(ty) else { return };
        let definition = &self.declared.definitions[index];
        let (mut fields, slots) = (definition.fields.clone(), definition.methods.clone());
        let (name, category, underlying) =
            (self.tree.text(definition.name), definition.category, definition.underlying);
        let members = self.enum_values(index);
        fields.iter_mut().for_each(|field| *field = self.substitute(*field, info.arguments));
        let mut methods = Vec::new();
        for (slot, function, owner) in slots {
            let owner = self.substitute(owner, info.arguments);
            if self.module.function(function).body != Id::NOTHING {
                methods.push((slot, self.instance(function, self.argument_list(owner))));
            }
        }
        methods.sort_unstable();
        let supertypes = self.supertypes(ty).to_vec();
        more.extend(fields.iter().chain(&supertypes));
        let class = Class {
            name: name.to_owned(),
            full_name: self.full_name(index),
            category,
            supertypes,
            fields,
            methods,
            underlying,
            members,
        };
        self.universe.table.classes.insert(info.unnamed, class);
    }

    fn enum_values(&self, definition: usize) -> Vec<(String, i64)> {
        let definition = &self.declared.definitions[definition];
        let members = definition.members.clone().map(|id| self.member(MemberId(id)));
        let values = members.filter(|member| member.ty == definition.ty).filter_map(|member| match member.get.code {
            Code::Constant(Literal::Int(value)) => Some((self.tree.text(member.name).to_owned(), value)),
            _ => None,
        });
        values.collect()
    }

    fn full_name(&self, definition: usize) -> String {
        let definition = &self.declared.definitions[definition];
        let name = self.tree.text(definition.name);
        match (definition.outer, self.declared.spaces[definition.parts[0].1].text.as_str()) {
            (Some(outer), _) => format!("{}+{name}", self.full_name(outer)),
            (None, "") => name.to_owned(),
            (None, namespace) => format!("{namespace}.{name}"),
        }
    }

    fn copy_function(&mut self, template: FunctionId, copy: FunctionId, arguments: TypeList) {
        let mut copying = Copying {
            arguments,
            functions: vec![(template, copy)],
            locals: FxHashMap::default(),
            labels: FxHashMap::default(),
        };
        let mut next = 0;
        while let Some(&(template, copy)) = copying.functions.get(next) {
            let function = *self.module.function(template);
            self.frame.function = copy;
            let parameters = self.module.parameters(template).to_vec();
            let parameters: Vec<LocalId> = parameters.into_iter().map(|it| self.copy_local(it, &mut copying)).collect();
            let (body, returns) =
                (self.copy_node(function.body, &mut copying), self.substitute(function.returns, arguments));
            self.module.functions[copy.0 as usize] = Function { body, returns, is_template: false, ..function };
            self.set_parameters(copy, &parameters);
            next += 1;
        }
    }

    /// What stands for the function in the copy.
    fn copy_reference(&mut self, function: FunctionId, copying: &mut Copying) -> FunctionId {
        let facts = self.functions[function.0 as usize];
        if let Some((template, arguments)) = facts.instance_of {
            let mut arguments = self.universe.table.list(arguments).to_vec();
            arguments.iter_mut().for_each(|ty| *ty = self.substitute(*ty, copying.arguments));
            let arguments = self.universe.list(&arguments);
            return self.instance(template, arguments);
        }
        if let Some(known) = copying.functions.iter().find(|pair| pair.0 == function) {
            return known.1;
        }
        let mut around = std::iter::successors(facts.parent, |it| self.functions[it.0 as usize].parent);
        if around.all(|outer| outer != copying.functions[0].0) {
            return function;
        }
        let copy = self.new_function(TypeId::VOID, self.module.function(function).at, facts.parent);
        copying.functions.push((function, copy));
        copy
    }

    fn copy_local(&mut self, id: LocalId, copying: &mut Copying) -> LocalId {
        let local = *self.module.local(id);
        let owner = self.copy_reference(local.owner, copying);
        let copy = match copying.locals.get(&id) {
            _ if owner == local.owner => id,
            Some(copy) => *copy,
            None => {
                let ty = self.substitute(local.ty, copying.arguments);
                let copy = self.new_local(ty);
                self.module.locals[copy.0 as usize] = Local { ty, owner, ..local };
                copying.locals.insert(id, copy);
                copy
            }
        };
        self.uses.extend((owner != self.frame.function).then_some((self.frame.function, copy)));
        copy
    }

    fn copy_label(&mut self, label: Label, copying: &mut Copying) -> Label {
        *copying.labels.entry(label).or_insert_with(|| self.new_label())
    }

    fn copy_node(&mut self, id: Id, copying: &mut Copying) -> Id {
        let node = *self.module.node(id);
        self.work += 1;
        if id.0 <= super::DROPPED.0 {
            return id;
        } else if self.work > super::MAX_WORK {
            self.stop(node.at);
            return super::FAILED;
        }
        let ty = self.substitute(node.ty, copying.arguments);
        let form = match node.form {
            Form::New if self.is_type_parameter(node.ty) => return self.construct_with(ty, &[], node.at),
            Form::Default if self.is_type_parameter(node.ty) => return self.default_value(ty, node.at),
            Form::Local(local) => Form::Local(self.copy_local(local, copying)),
            Form::Declare(local) => Form::Declare(self.copy_local(local, copying)),
            Form::Next(local) => Form::Next(self.copy_local(local, copying)),
            Form::Catch(local) => Form::Catch(self.copy_local(local, copying)),
            Form::TypeOf(ty) => Form::TypeOf(self.substitute(ty, copying.arguments)),
            Form::Is(ty) => Form::Is(self.substitute(ty, copying.arguments)),
            Form::Label(label) => Form::Label(self.copy_label(label, copying)),
            Form::Goto { label, exits } => Form::Goto { label: self.copy_label(label, copying), exits },
            Form::Loop { next, exit } => {
                Form::Loop { next: self.copy_label(next, copying), exit: self.copy_label(exit, copying) }
            }
            Form::Native(native, list) => {
                let types = self.universe.substitute_all(list, copying.arguments);
                Form::Native(native, self.universe.list(&types))
            }
            Form::Call(function) | Form::Closure(function) => {
                let function = self.copy_reference(function, copying);
                self.calls.push((self.frame.function, function));
                if let Form::Call(_) = node.form { Form::Call(function) } else { Form::Closure(function) }
            }
            form => form,
        };
        let children: Ids = self.parts(id).into_iter().map(|child| self.copy_node(child, copying)).collect();
        let copy = self.node(form, ty, node.at, &children);
        self.module.nodes[copy.0 as usize] = Node { statement: node.statement, ..*self.module.node(copy) };
        copy
    }
}
