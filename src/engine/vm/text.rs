//! `ToString()` of the values whose text depends on their type's shape.

use std::ops::Range;

use super::{Context, Outcome, Value};
use crate::engine::library::{self, text};
use crate::engine::types::{Category, Shape, Slot, TypeId};

impl Context<'_> {
    /// Appends `ToString()` of what is not null, a number, `bool`, `char` or string: an enum's name, a tuple, the
    /// program's override, a class's `Behaviour::text`, or the type's name.
    pub fn append_object(&mut self, value: Value, text: &mut Vec<u16>) -> Outcome<()> {
        match self.call_override(Slot::TO_STRING, &[value])? {
            Some(string) => text::append(self, string, text),
            None => self.append_plainly(value, text),
        }
    }

    /// As [`Context::append_object`], without the program's override.
    pub fn append_plainly(&mut self, value: Value, text: &mut Vec<u16>) -> Outcome<()> {
        let types = self.types();
        self.charge(16)?;
        if let Some(append) = self.behaviour(value.ty).text {
            return append(self, value, text);
        }
        let name = match (types.shape(value.ty), types.category(value.ty)) {
            (Shape::Tuple(_), _) => return self.append_parts(value, ("(", ")"), text),
            (Shape::Anonymous(_), _) if self.items(value).is_empty() => "{ }".to_owned(),
            (Shape::Anonymous(_), _) => return self.append_parts(value, ("{ ", " }"), text),
            (_, Category::Enum) => return library::append_enum(self, value, text),
            (_, Category::Interface) => library::query_name(self, value)
                .ok_or_else(|| self.unsupported("printing a query instead of its elements"))?,
            _ if types.named("Exception").is_some_and(|exception| types.is_assignable(value.ty, exception)) => {
                return Err(self.unsupported("printing an exception with its stack trace"));
            }
            _ => types.full_name(value.ty),
        };
        text.extend(name.encode_utf16());
        Ok(())
    }

    /// The parts of a tuple between brackets. Those of an anonymous object come with their names.
    pub fn append_parts(&mut self, value: Value, brackets: (&str, &str), text: &mut Vec<u16>) -> Outcome<()> {
        let is_named = matches!(self.types().shape(value.ty), Shape::Anonymous(_));
        text.extend(brackets.0.encode_utf16());
        for index in 0..self.items(value).len() {
            if index > 0 {
                text.extend(", ".encode_utf16());
            }
            if let Some(name) = self.types().element_names(value.ty).get(index).filter(|_| is_named) {
                text.extend(name.encode_utf16().chain(" = ".encode_utf16()));
            }
            self.nested(|context| text::append(context, context.item(value, index)?, text))?;
        }
        text.extend(brackets.1.encode_utf16());
        Ok(())
    }

    /// `ToString()` of anything. Null is empty.
    pub fn text_of(&mut self, value: Value) -> Outcome {
        if value.ty == TypeId::STRING {
            return Ok(value);
        }
        match self.call_override(Slot::TO_STRING, &[value])? {
            Some(string) => Ok(string),
            None => self.build_string(|context, text| text::append(context, value, text)),
        }
    }

    /// Joins the text of these registers.
    pub(super) fn concatenate(&mut self, parts: Range<usize>) -> Outcome {
        self.build_string(|context, text| {
            parts.into_iter().try_for_each(|register| text::append(context, context.state.stack[register], text))
        })
    }

    pub(super) fn format_hole(&mut self, value: Value, alignment: Value, format: Value) -> Outcome {
        self.build_string(|context, text| text::append_hole(context, value, alignment.as_int(), format, text))
    }
}
