//! What a name can stand for, and how variables and properties are read and written.
//!
//! Values are shared and never copied, so a struct is changed by first putting a clone in its variable.

use crate::engine::check::build::{Ids, mark};
use crate::engine::check::calls::{Group, Pending};
use crate::engine::check::model::{Found, MemberKind};
use crate::engine::check::scopes::ReadOnly;
use crate::engine::check::{Binder, FAILED};
use crate::engine::ir::{Form, Id, LocalId};
use crate::engine::types::{Shape, TypeId};
use crate::syntax::{Modifiers, NodeId, Symbol};

pub enum Term {
    Value(Id),
    Place(Place),
    Type(TypeId),
    Namespace(Symbol),
    Methods(Group),
}

#[derive(Clone)]
pub enum Place {
    /// A `Local`, `Static`, `Field` or `Element`, with what must run before it is used.
    Variable {
        id: Id,
        guard: Id,
        lock: Option<Lock>,
    },
    /// A field of a struct or an element of a tuple that is in a variable.
    Part {
        whole: Box<Place>,
        position: u32,
        ty: TypeId,
        lock: Option<Lock>,
    },
    Property(Box<Property>),
}

#[derive(Clone)]
pub struct Property {
    pub found: Found,
    pub receiver: Receiver,
    pub arguments: Ids,
    pub steps: Ids,
}

/// Why a variable cannot be changed.
#[derive(Clone, Copy)]
pub enum Lock {
    Local(ReadOnly),
    Field {
        is_static: bool,
    },
    /// It is part of a value that no variable holds.
    Copy,
    /// A character of a string, an array's length or a member of an anonymous object.
    Fixed,
}

/// What stands before the dot.
#[derive(Clone)]
pub enum Receiver {
    Type,
    /// Nothing does: it is `this` if the member needs one.
    Implicit,
    Value(Id),
    /// `this`, or an object that is being initialised. It is not null, and is changed in place.
    Own(Id),
    Base(Id),
    /// A variable that holds a tuple or one of the program's structs.
    Variable(Box<Place>),
}

impl Place {
    pub fn plain(id: Id) -> Place {
        Place::Variable { id, guard: Id::NOTHING, lock: None }
    }

    /// The lock on it, and whether that is on something that it is part of.
    pub fn lock(&self) -> Option<(Lock, bool)> {
        match self {
            Place::Variable { lock, .. } => lock.map(|lock| (lock, false)),
            Place::Part { lock: Some(lock), .. } => Some((*lock, false)),
            Place::Part { whole, .. } => whole.lock().map(|(lock, _)| (lock, true)),
            Place::Property(_) => None,
        }
    }
}

impl Binder<'_> {
    pub(in crate::engine::check) fn read(&mut self, term: Term, at: NodeId) -> Id {
        match term {
            Term::Value(value) => value,
            Term::Place(place) => self.load(&place, at),
            Term::Methods(group) => self.wait(Pending::Group(group), at),
            Term::Type(TypeId::ERROR) => FAILED,
            Term::Type(ty) => refuse!(self, 119, at, "`{}` is a type, but a value is needed here.", self.spell(ty)),
            Term::Namespace(_) => {
                refuse!(self, 118, at, "`{}` is a namespace, but a value is needed here.", self.quote(at))
            }
        }
    }

    pub(in crate::engine::check) fn place_type(&mut self, place: &Place) -> TypeId {
        match place {
            Place::Variable { id, .. } => self.ty(*id),
            Place::Part { ty, .. } => *ty,
            Place::Property(property) => self.type_of(property.found),
        }
    }

    pub(in crate::engine::check) fn load(&mut self, place: &Place, at: NodeId) -> Id {
        match place {
            Place::Variable { id, guard: Id::NOTHING, .. } => *id,
            Place::Variable { id, guard, .. } => self.after(&[*guard], *id),
            Place::Part { whole, position, ty, .. } => {
                let whole = self.load(whole, at);
                let is_tuple = matches!(self.shape(self.ty(whole)), Shape::Tuple(_));
                self.node(if is_tuple { Form::Item(*position) } else { Form::Field(*position) }, *ty, at, &[whole])
            }
            Place::Property(property) => self.get_property(property, at),
        }
    }

    /// Stores the value, and has it as its own.
    pub(in crate::engine::check) fn store(&mut self, place: &Place, value: Id, at: NodeId) -> Id {
        match place {
            _ if self.has_failed(value) => FAILED,
            Place::Variable { id, guard, .. } => {
                let assign = self.assign(*id, value, at);
                if *guard == Id::NOTHING { assign } else { self.after(&[*guard], assign) }
            }
            Place::Part { whole, position, .. } => {
                let (mut steps, mut whole) = (Ids::new(), (**whole).clone());
                self.stabilise(&mut whole, &mut steps);
                let value = self.spill(value, &mut steps);
                self.note_part_assigned(&mut whole, *position, &mut steps);
                let (old, ty) = (self.load(&whole, at), self.place_type(&whole));
                if let Some(elements) = self.tuple_elements(ty) {
                    let mut items: Ids = (0..elements.len()).map(|position| self.item(old, position, at)).collect();
                    items[*position as usize] = value;
                    let new = self.node(Form::Tuple, ty, at, &items);
                    steps.push(self.store(&whole, new, at));
                } else {
                    let own = self.unshare(&whole, at);
                    let field = self.node(Form::Field(*position), self.ty(value), at, &[own]);
                    steps.push(self.assign(field, value, at));
                }
                self.after(&steps, value)
            }
            Place::Property(property) => self.set_property(property, value, at),
        }
    }

    /// A struct that was declared without a value becomes assigned field by field.
    fn note_part_assigned(&mut self, whole: &mut Place, position: u32, steps: &mut Ids) {
        match whole {
            Place::Part { whole, position, .. } => self.note_part_assigned(whole, *position, steps),
            Place::Variable { id, .. } => {
                if let (Form::Field(position), &[this]) = (self.form(*id), &self.parts(*id)[..])
                    && self.is_user_struct(self.ty(this))
                {
                    return self.note_part_assigned(&mut Place::plain(this), position, steps);
                }
                let (Form::Local(local), at) = (self.form(*id), self.at(*id)) else { return };
                if position < u32::from(self.locals[local.0 as usize].parts) {
                    let (silent, flag) = (self.local(local, at), self.local(LocalId(local.0 + 1 + position), at));
                    let set = self.boolean(true, at);
                    steps.push(self.assign(flag, set, at));
                    *id = self.marked(silent, mark::SILENT);
                }
            }
            Place::Property(_) => {}
        }
    }

    /// The struct in the variable, after making sure that nothing else has it.
    pub(in crate::engine::check) fn unshare(&mut self, place: &Place, at: NodeId) -> Id {
        let (mut steps, mut place) = (Ids::new(), place.clone());
        self.stabilise(&mut place, &mut steps);
        let old = self.load(&place, at);
        let clone = self.node(Form::Clone, self.ty(old), at, &[old]);
        let own = if place.lock().is_some() { clone } else { self.store(&place, clone, at) };
        self.after(&steps, own)
    }

    /// Works out the place's operands in steps, so that it can be read and then written.
    pub(in crate::engine::check) fn stabilise(&mut self, place: &mut Place, steps: &mut Ids) {
        self.fix_operands(place, steps, false);
    }

    /// `always` says that variables may change before the place is used.
    pub(super) fn fix_operands(&mut self, place: &mut Place, steps: &mut Ids, always: bool) {
        match place {
            Place::Variable { id, guard, .. } => {
                steps.extend(Some(std::mem::take(guard)).filter(|guard| *guard != Id::NOTHING));
                let mut operands = self.parts(*id);
                if !operands.is_empty() {
                    self.fix_all(&mut operands, steps, always);
                    *id = self.node(self.form(*id), self.ty(*id), self.at(*id), &operands);
                }
            }
            Place::Part { whole, .. } => self.fix_operands(whole, steps, always),
            Place::Property(property) => {
                steps.append(&mut property.steps);
                let always = always || !property.arguments.iter().all(|argument| self.is_pure(*argument));
                match &mut property.receiver {
                    Receiver::Value(value) => self.fix_all(std::slice::from_mut(value), steps, always),
                    Receiver::Variable(whole) => self.fix_operands(whole, steps, always),
                    _ => {}
                }
                self.fix_all(&mut property.arguments, steps, always);
            }
        }
    }

    fn fix_all(&mut self, operands: &mut [Id], steps: &mut Ids, always: bool) {
        let always = always || !operands.iter().skip(1).all(|operand| self.is_pure(*operand));
        for operand in operands {
            *operand = if always { self.spill(*operand, steps) } else { self.reusable(*operand, steps) };
        }
    }

    /// Reports a place that cannot be assigned to, or passed by reference.
    pub(in crate::engine::check) fn require_unlocked(&mut self, place: &Place, by_reference: bool, at: NodeId) -> bool {
        let Some((lock, is_part)) = place.lock() else { return true };
        let pick = |assigned: u16, referenced: u16, part: u16| match (is_part, by_reference) {
            (true, _) => part,
            (_, true) => referenced,
            _ => assigned,
        };
        let (code, reason) = match lock {
            Lock::Local(ReadOnly::Foreach) => (pick(1656, 1657, 1654), "the variable of a foreach loop is read-only"),
            Lock::Local(ReadOnly::Using) => (pick(1656, 1657, 1654), "the variable of a using statement is read-only"),
            Lock::Local(ReadOnly::In) => (pick(8331, 8329, 8332), "an `in` parameter is read-only"),
            Lock::Local(ReadOnly::Range) => (1947, "the variable of a query is read-only"),
            Lock::Field { is_static: true } => (pick(198, 199, 1650), "the field is readonly"),
            Lock::Field { is_static: false } => (pick(191, 192, 1648), "the field is readonly outside a constructor"),
            Lock::Copy => {
                (1612, "it belongs to a copy of the value. Put the value in a variable, change that, and store it back")
            }
            Lock::Fixed if matches!(place, Place::Variable { id, .. } if self.form(*id) == Form::CharAt) => {
                (pick(200, 206, 200), "a string is read-only. Build a new string, or use an array of chars")
            }
            Lock::Fixed => (pick(200, 206, 200), "it is read-only"),
        };
        refuse!(self, code, at, "`{}` cannot be changed: {reason}.", self.quote(at));
        false
    }

    /// Whether this is a constructor of the member's type, where its read-only members can be set.
    pub(super) fn is_constructing(&self, found: Found, receiver: &Receiver) -> bool {
        let member = self.member(found.member);
        let Some(within) = self.context.member.map(|id| self.member(id)) else { return false };
        let is_own =
            matches!(receiver, Receiver::Own(id) if self.context.this.map(Form::Local) == Some(self.form(*id)));
        let is_init = within.set.modifiers.has(Modifiers::READONLY);
        (within.kind == MemberKind::Constructor || is_init)
            && self.functions[self.frame.function.0 as usize].parent.is_none()
            && within.owner == member.owner
            && within.is_static() == member.is_static()
            && (is_own || member.is_static())
    }
}
