//! Reads the signature of each member in the library's table.

use super::Catalogue;
use super::reader::{Parser, Reader};
use crate::engine::check::model::{Code, Literal, Member, MemberId, MemberKind, Parameter, Routine, special};
use crate::engine::ir::{Native, Slice};
use crate::engine::library::{self, Body};
use crate::engine::types::TypeId;
use crate::syntax::{Modifiers, Symbol};

impl Catalogue {
    pub(super) fn read_members(&mut self, class: u16, delegate: Option<Reader>) {
        let (first, owner) = (self.members.len(), self.classes[usize::from(class)].ty);
        let (entries, generics) =
            (library::classes()[usize::from(class)].members, self.classes[usize::from(class)].generics.clone());
        let code = |member, entry: &library::Member| match entry.body {
            Body::Native(_) => Code::Native(Native { class, member }),
            Body::Constant(value) if matches!(value.ty, TypeId::FLOAT | TypeId::DOUBLE) => {
                Code::Constant(Literal::Real(value.as_double()))
            }
            Body::Constant(value) => Code::Constant(Literal::Int(value.as_long())),
        };
        let members: Vec<Option<Member>> = self.parse(|parser| {
            let read = |(position, entry): (u16, &library::Member)| {
                parser.read_member(class, &generics, Reader(entry.signature), code(position, entry))
            };
            (0..).zip(entries).map(read).collect()
        });
        for (member, entry) in members.into_iter().zip(entries) {
            match member {
                Some(member) => self.add(first, member),
                None => self.faults.push(format!("{}: {}", self.classes[usize::from(class)].name, entry.signature)),
            }
        }
        if let Some(text) = delegate {
            let invoke = self.parse(|parser| parser.read_invoke(class, text));
            self.members.extend(invoke);
        }
        for (name, value) in &self.universe.table.interned.library[usize::from(class)].members {
            let member = Member::new(Symbol::of(name), MemberKind::Constant, owner, owner);
            let get = Routine::of(Code::Constant(Literal::Int(*value)));
            self.members.push(Member { modifiers: Modifiers::PUBLIC | Modifiers::CONST, get, ..member });
        }
        self.members[first..].sort_by_key(|member| member.name);
        for (id, member) in (first as u32..).zip(&self.members[first..]) {
            self.groups.entry((class, member.name)).or_insert(id..id).end = id + 1;
            if member.is_extension() {
                self.extensions.entry(member.name).or_default().push(MemberId(id));
            }
        }
    }

    /// A getter and a setter make one property.
    fn add(&mut self, first: usize, member: Member) {
        let types = |member: &Member| self.parameters[member.parameters.range()].iter().map(|parameter| parameter.ty);
        let is_twin = |other: &Member| other.name == member.name && types(other).eq(types(&member));
        let twin = (member.kind == MemberKind::Property).then(|| self.members[first..].iter().position(is_twin));
        match twin.flatten() {
            Some(twin) if member.set.exists() => self.members[first + twin].set = member.set,
            Some(twin) => self.members[first + twin].get = member.get,
            None => self.members.push(member),
        }
    }
}

impl Parser<'_> {
    fn read_invoke(&mut self, class: u16, mut text: Reader) -> Option<Member> {
        let facts = &self.catalogue.classes[usize::from(class)];
        let (owner, generics) = (facts.ty, facts.generics.clone());
        let returns = self.read_type(&mut text, &generics, class)?;
        text.until(|letter| letter == b'(');
        Some(Member {
            parameters: self.read_parameters(&mut text, &generics, class)?,
            outer_generics: generics.len() as u16,
            get: Routine::of(Code::Invoke),
            ..Member::new(special::INVOKE, MemberKind::Method, owner, returns)
        })
    }

    pub(super) fn read_member(
        &mut self,
        class: u16,
        outer: &[&'static str],
        mut text: Reader,
        code: Code,
    ) -> Option<Member> {
        let (facts, mut generics) = (&self.catalogue.classes[usize::from(class)], outer.to_vec());
        let mut member = Member::new(special::CONSTRUCTOR, MemberKind::Method, facts.ty, facts.ty);
        member.get = Routine::of(code);
        member.outer_generics = generics.len() as u16;
        generics.extend(own_generics(text.0));
        member.own_generics = generics.len() as u16 - member.outer_generics;
        if text.eat_word("static") {
            member.modifiers = member.modifiers | Modifiers::STATIC;
        }
        let is_next = ["new", "get", "set", "const", "operator", "implicit", "explicit"];
        let word = is_next.into_iter().find(|word| text.eat_word(word)).unwrap_or_default();
        if word != "new" {
            member.ty = self.read_type(&mut text, &generics, class)?;
        }
        match word {
            "new" => member.kind = MemberKind::Constructor,
            "operator" => member.name = Symbol::of(text.until(|letter| letter == b'(')),
            "implicit" => member.name = special::IMPLICIT,
            "explicit" => member.name = special::EXPLICIT,
            // No program can name the twins that `base.` calls.
            _ if text.eat("base_") => member.name = special::base_twin(Symbol::of(text.word())),
            _ => member.name = Symbol::of(text.word()),
        }
        match word {
            "get" => member.kind = MemberKind::Property,
            "set" => (member.kind, member.set, member.get) = (MemberKind::Property, member.get, Routine::default()),
            "const" => (member.kind, member.modifiers) = (MemberKind::Constant, member.modifiers | Modifiers::CONST),
            "operator" | "implicit" | "explicit" => member.modifiers = member.modifiers | Modifiers::STATIC,
            _ => {}
        }
        text.until(|letter| b"([".contains(&letter));
        member.parameters = self.read_parameters(&mut text, &generics, class)?;
        if self.parameters[member.parameters.range()].first().is_some_and(|first| first.modifiers.has(Modifiers::THIS))
        {
            member.modifiers = member.modifiers | Modifiers::THIS;
        }
        Some(member)
    }

    fn read_parameters(&mut self, text: &mut Reader, generics: &[&str], class: u16) -> Option<Slice> {
        let start = self.parameters.len() as u32;
        if text.eat("(") || text.eat("[") {
            while !text.eat(")") && !text.eat("]") {
                let words = [
                    ("this", Modifiers::THIS),
                    ("params", Modifiers::PARAMS),
                    ("out", Modifiers::OUT),
                    ("ref", Modifiers::REF),
                ];
                let modifiers = words.iter().find(|word| text.eat_word(word.0)).map_or(Modifiers::NONE, |word| word.1);
                let ty = self.read_type(text, generics, class)?;
                let name = Symbol::of(text.word());
                let default = if text.eat("=") { Some(self.read_default(text, ty)?) } else { None };
                self.parameters.push(Parameter { modifiers, default, ..Parameter::new(name, ty) });
                text.eat(",");
            }
        }
        Some(Slice { start, len: self.parameters.len() as u32 - start })
    }

    fn read_default(&self, text: &mut Reader, ty: TypeId) -> Option<Literal> {
        if let Some(quote) = ["\"", "'"].into_iter().find(|quote| text.eat(quote)) {
            let (quoted, rest) = text.0.split_once(quote)?;
            text.0 = rest;
            let letter = || quoted.chars().next().map(|letter| Literal::Int(letter as i64));
            return if ty == TypeId::CHAR { letter() } else { Some(Literal::Text(quoted)) };
        }
        match text.until(|letter| b",)".contains(&letter)) {
            "null" | "default" | "false" => Some(Literal::Default),
            "true" => Some(Literal::Int(1)),
            written if matches!(ty, TypeId::FLOAT | TypeId::DOUBLE) => written.parse().ok().map(Literal::Real),
            written if let Ok(number) = written.parse() => Some(Literal::Int(number)),
            written => {
                let name = written.rsplit('.').next()?;
                let member = self.universe.table.enum_members(ty).iter().find(|member| member.0 == name)?;
                Some(Literal::Int(member.1))
            }
        }
    }
}

/// The names in `Name<T, U>(`, which the return type before them may already use.
fn own_generics(signature: &'static str) -> impl Iterator<Item = &'static str> {
    let is_method = !["operator ", "implicit ", "explicit "].iter().any(|word| signature.starts_with(word));
    let names = signature.rsplit_once(">(").filter(|_| is_method).and_then(|(head, _)| head.rsplit_once('<'));
    names.into_iter().flat_map(|(_, names)| names.split(',').map(str::trim))
}
