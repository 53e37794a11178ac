//! The instructions that are kept out of the loop: they make objects, test types and call the library.

use smallvec::SmallVec;

use super::{Context, Layout, Outcome, Stop, VALUE_BYTES, Value};
use crate::engine::emit::Constant;
use crate::engine::emit::code::{Operation, Register, Window};
use crate::engine::library;
use crate::engine::types::{Category, Shape, TypeId};

impl Context<'_> {
    /// `default(T)`. That of a library struct has `bits` 0.
    pub fn default_of(&mut self, ty: TypeId) -> Outcome {
        let types = self.types();
        if ty <= TypeId::DECIMAL {
            return Ok(Value::new(ty, 0));
        }
        if types.admits_null(ty) {
            return Ok(Value::NULL);
        }
        match types.shape(ty) {
            Shape::Tuple(_) => self.new_with_defaults(ty, Layout::Tuple, types.arguments(ty)),
            Shape::User(_) if types.category(ty) == Category::Struct => self.new_instance(ty),
            Shape::Library(class) if library::is_pair(class) => {
                self.new_with_defaults(ty, Layout::Tuple, types.arguments(ty))
            }
            _ => Ok(Value::new(ty, 0)),
        }
    }

    /// An array of `length` defaults.
    pub fn new_blank_array(&mut self, ty: TypeId, length: usize) -> Outcome {
        let blank = self.default_of(self.types().arguments(ty).first().copied().unwrap_or(TypeId::OBJECT))?;
        let (array, object) = self.allocate(ty, Layout::Array, length.saturating_mul(VALUE_BYTES))?;
        object.values.resize(length, blank);
        Ok(array)
    }

    /// A downcast or an unboxing.
    pub fn cast(&mut self, value: Value, ty: TypeId) -> Outcome {
        let types = self.types();
        if value.is_null() {
            return if types.admits_null(ty) { Ok(value) } else { Err(Stop::NullReference) };
        }
        if types.is_assignable(value.ty, ty) {
            return Ok(value);
        }
        if types.underlying(value.ty) == types.underlying(ty) {
            return Ok(Value::new(ty, value.bits));
        }
        let (from, to) = (types.full_name(value.ty), types.full_name(ty));
        Err(self.throw("InvalidCastException", &format!("Unable to cast object of type '{from}' to type '{to}'.")))
    }

    /// A shallow copy.
    pub fn duplicate(&mut self, original: Value) -> Outcome {
        let object = self.object(original)?;
        let (layout, words, step, length) = (object.layout, object.words, object.step, object.values.len());
        let (copy, object) = self.allocate(original.ty, layout, length * VALUE_BYTES)?;
        (object.words, object.step) = (words, step);
        let mut values = std::mem::take(&mut object.values);
        values.extend_from_slice(self.items(original));
        self.object_mut(copy)?.values = values;
        Ok(copy)
    }

    pub(super) fn new_with_defaults(&mut self, ty: TypeId, layout: Layout, parts: &[TypeId]) -> Outcome {
        let (value, _) = self.allocate(ty, layout, 0)?;
        for &part in parts {
            let blank = self.nested(|context| context.default_of(part))?;
            self.push_item(value, blank)?;
        }
        Ok(value)
    }

    fn new_instance(&mut self, ty: TypeId) -> Outcome {
        self.new_with_defaults(ty, Layout::Instance, self.types().class(ty).map_or(&[], |class| &class.fields))
    }

    pub(super) fn make_constant(&mut self, number: u32) -> Outcome {
        let program = self.program;
        let value = match &program.constants[number as usize] {
            Constant::Text(range) => self.new_string(&program.text[range.clone()])?,
            Constant::Decimal(decimal) => library::decimal::new(self, *decimal)?,
        };
        self.state.constants[number as usize] = value;
        self.state.constants_made.push(number);
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn call_native(&mut self, site: u32, arguments: &[Value]) -> Outcome {
        let site = &self.program.sites[site as usize];
        if site.has_this && arguments.first().is_none_or(|this| this.is_null()) {
            return Err(Stop::NullReference);
        }
        let outer = (self.returns, self.type_arguments);
        (self.returns, self.type_arguments) = (site.returns, site.type_arguments);
        let result = (site.native)(self, arguments);
        (self.returns, self.type_arguments) = outer;
        result
    }

    /// `next` is the position of the instruction after this one.
    #[inline(never)]
    pub(super) fn compute(&mut self, operation: &Operation, next: usize, base: usize) -> Outcome {
        let stack = &self.state.stack;
        let read = |register: Register| stack[base + register.index()];
        let span =
            |window: Window| base + window.start.index()..base + window.start.index() + usize::from(window.count);
        let values = |window: Window| SmallVec::<[Value; 8]>::from_slice(&stack[span(window)]);
        match *operation {
            Operation::Default(ty) => self.default_of(ty),
            Operation::New(ty) => self.new_instance(ty),
            Operation::Clone(object) => self.duplicate(read(object)),
            Operation::Cell(value) => self.new_object(TypeId::OBJECT, Layout::Opaque, &[read(value)]),
            Operation::Load(reference) => self.load(read(reference)),
            Operation::Store { reference, value } => {
                let value = read(value);
                self.store(read(reference), value).map(|()| value)
            }
            Operation::StaticReference(index) => self.refer(self.state.statics, index as usize),
            Operation::FieldReference(object, index) => self.refer(read(object), index as usize),
            Operation::ElementReference(array, index, ty) => {
                let reference = self.refer(read(array), read(index).as_index())?;
                if self.narrower_element(read(array), ty).is_some() {
                    Err(self.throw_mismatch())
                } else {
                    Ok(reference)
                }
            }
            Operation::StoreElement(array, index, value, ty) => {
                let (array, index, value) = (read(array), read(index).as_index(), read(value));
                self.heap.slot(array, index)?;
                self.require_fit(array, value, ty)?;
                self.heap.set_slot(array, index, value).map(|()| value)
            }
            Operation::Cast(value, ty) => self.cast(read(value), ty),
            Operation::Is(value, ty) => {
                Ok(Value::bool(!read(value).is_null() && self.types().is_assignable(read(value).ty, ty)))
            }
            Operation::Unwrap(value) => read(value)
                .not_null()
                .map_err(|_| self.throw("InvalidOperationException", "Nullable object must have a value.")),
            Operation::Require { argument, name } => {
                let (argument, name) = (read(argument), read(name));
                argument.not_null().or_else(|_| self.require(argument, &self.utf8(name)))
            }
            Operation::SameObject(left, right) => self.same_object(read(left), read(right)).map(Value::bool),
            Operation::Concat(parts) => self.concatenate(span(parts)),
            Operation::Format(hole) => match values(hole)[..] {
                [value, alignment, format] => self.format_hole(value, alignment, format),
                _ => Err(Stop::NullReference),
            },
            Operation::NewArray(lengths, ty) => self.new_array_of_size(ty, &values(lengths)),
            Operation::ArrayOf(elements, ty) => self.new_object(ty, Layout::Array, &values(elements)),
            Operation::Subarray(operands) => match values(operands)[..] {
                [array, start, end] => self.subarray(array, start.as_index()..end.as_index()),
                _ => Err(Stop::NullReference),
            },
            Operation::Tuple(elements, ty) => self.new_object(ty, Layout::Tuple, &values(elements)),
            Operation::Closure(start, function, ty) => {
                let routine = self.routine(function)?;
                let captures = values(Window { start, count: routine.captures - routine.parameters });
                let delegate = self.new_object(ty, Layout::Delegate, &captures)?;
                self.object_mut(delegate)?.words[0] = function.0;
                Ok(delegate)
            }
            Operation::Iterate(sequence) => self.iterate(read(sequence)),
            Operation::Suspend(function, ty) => self.suspend(function, ty, next + 1, base),
            Operation::Native(arguments, site) => self.call_native(site, &values(arguments)),
        }
    }

    fn new_array_of_size(&mut self, ty: TypeId, lengths: &[Value]) -> Outcome {
        if lengths.iter().any(|length| length.as_int() < 0) {
            return Err(Stop::Overflow);
        }
        if lengths.len() > 4 {
            return Err(self.unsupported("an array of more than four dimensions"));
        }
        let count = lengths.iter().fold(1, |count: usize, length| count.saturating_mul(length.as_index()));
        let array = self.new_blank_array(ty, count)?;
        if lengths.len() > 1 {
            self.object_mut(array)?.words.iter_mut().zip(lengths).for_each(|(word, length)| *word = length.bits as u32);
        }
        Ok(array)
    }

    fn subarray(&mut self, array: Value, range: std::ops::Range<usize>) -> Outcome {
        self.require(array, "array")?;
        self.with_values(|context, values| match context.items(array).get(range) {
            Some(part) => {
                values.extend_from_slice(part);
                context.new_object(array.ty, Layout::Array, values)
            }
            None => Err(context.throw_out_of_range("length")),
        })
    }
}
