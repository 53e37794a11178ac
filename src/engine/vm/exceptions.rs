//! Making exceptions. An exception is an instance whose first fields are its message and its inner exception.

use super::{Context, Layout, Outcome, Stop, Value};
use crate::engine::{Exception, library};

/// The name and message of an exception that is thrown without being made.
pub(super) fn fault(stop: Stop) -> Option<(&'static str, &'static str)> {
    let name = match stop {
        Stop::NullReference => "NullReferenceException",
        Stop::IndexOutOfRange => "IndexOutOfRangeException",
        Stop::DivideByZero => "DivideByZeroException",
        Stop::Overflow => "OverflowException",
        _ => return None,
    };
    Some((name, library::default_message(name)?))
}

impl Context<'_> {
    /// Throws the library's exception of this name, such as `FormatException`.
    #[cold]
    pub fn throw(&mut self, exception: &str, message: &str) -> Stop {
        self.throw_around(exception, message, Value::NULL)
    }

    /// As [`Context::throw`], with an inner exception.
    #[cold]
    pub fn throw_around(&mut self, exception: &str, message: &str, inner: Value) -> Stop {
        let Some(ty) = self.types().named(exception) else { return self.unsupported(exception) };
        match self.new_str(message).and_then(|message| self.new_object(ty, Layout::Instance, &[message, inner])) {
            Ok(thrown) => {
                self.state.thrown = thrown;
                Stop::Thrown
            }
            Err(stop) => stop,
        }
    }

    #[cold]
    pub fn throw_out_of_range(&mut self, parameter: &str) -> Stop {
        library::bounds::out_of_range(self, library::bounds::OUTSIDE_VALID_VALUES, parameter)
    }

    /// The exception that `stop` stands for. A limit or an exit stands for none, and goes on.
    pub fn catch(&mut self, mut stop: Stop) -> Outcome {
        if let Some((name, message)) = fault(stop) {
            stop = self.throw(name, message);
        }
        self.state.destination = None;
        if stop == Stop::Thrown { Ok(std::mem::take(&mut self.state.thrown)) } else { Err(stop) }
    }

    /// Runs none of the program's code, since the run has ended.
    pub(super) fn describe_thrown(&self) -> Exception {
        let thrown = self.state.thrown;
        let message = match self.items(thrown).first() {
            Some(&message) if !message.is_null() => self.utf8(message),
            _ => library::message_of_type(self, thrown.ty),
        };
        Exception { name: self.types().name(thrown.ty), message }
    }
}
