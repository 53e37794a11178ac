//! The exceptions. Each is an instance with two fields, its message and its inner exception.

use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};
use crate::engine::types::{Slot, TypeId};

const MESSAGE: usize = 0;
const INNER: usize = 1;

/// Declares the classes, and the default message of each.
macro_rules! exceptions {
    ($($namespace:literal $name:literal : $base:literal, $members:expr, $message:literal;)*) => {
        pub const CLASSES: &[Class] = &[
            Class::new("System", "class Exception", EXCEPTION)
                .missing("Data GetObjectData HelpLink HResult Source StackTrace TargetSite"),
            $(Class::new($namespace, concat!("class ", $name, " : ", $base), $members)
                .missing("ActualValue FileName ThrowIfEqual ThrowIfGreaterThan ThrowIfLessThan ThrowIfNegative \
                          ThrowIfNegativeOrZero ThrowIfNullOrEmpty ThrowIfNullOrWhiteSpace ThrowIfZero"),)*
        ];

        pub fn default_message(exception: &str) -> Option<&'static str> {
            match exception {
                $($name => Some($message),)*
                _ => None,
            }
        }
    };
}

exceptions! {
    "System" "SystemException": "Exception", PLAIN, "System error.";
    "System" "ApplicationException": "Exception", PLAIN, "Error in the application.";
    "System" "ArgumentException": "SystemException", ARGUMENT, "Value does not fall within the expected range.";
    "System" "ArgumentNullException": "ArgumentException", ARGUMENT_NULL, "Value cannot be null.";
    "System" "ArgumentOutOfRangeException": "ArgumentException", OUT_OF_RANGE,
        "Specified argument was out of the range of valid values.";
    "System" "ArithmeticException": "SystemException", PLAIN, "Overflow or underflow in the arithmetic operation.";
    "System" "DivideByZeroException": "ArithmeticException", PLAIN, "Attempted to divide by zero.";
    "System" "OverflowException": "ArithmeticException", PLAIN, "Arithmetic operation resulted in an overflow.";
    "System" "FormatException": "SystemException", PLAIN, "One of the identified items was in an invalid format.";
    "System" "IndexOutOfRangeException": "SystemException", PLAIN, "Index was outside the bounds of the array.";
    "System" "InvalidCastException": "SystemException", PLAIN, "Specified cast is not valid.";
    "System" "InvalidOperationException": "SystemException", PLAIN,
        "Operation is not valid due to the current state of the object.";
    "System" "NotImplementedException": "SystemException", PLAIN, "The method or operation is not implemented.";
    "System" "NotSupportedException": "SystemException", PLAIN, "Specified method is not supported.";
    "System" "PlatformNotSupportedException": "NotSupportedException", PLAIN,
        "Operation is not supported on this platform.";
    "System" "NullReferenceException": "SystemException", PLAIN,
        "Object reference not set to an instance of an object.";
    "System" "OutOfMemoryException": "SystemException", PLAIN,
        "Insufficient memory to continue the execution of the program.";
    "System" "StackOverflowException": "SystemException", PLAIN, "Operation caused a stack overflow.";
    "System" "RankException": "SystemException", PLAIN,
        "Attempted to operate on an array with the incorrect number of dimensions.";
    "System" "ArrayTypeMismatchException": "SystemException", PLAIN,
        "Attempted to access an element as a type incompatible with the array.";
    "System" "TimeoutException": "SystemException", PLAIN, "The operation has timed out.";
    "System" "UnauthorizedAccessException": "SystemException", PLAIN, "Attempted to perform an unauthorized operation.";
    "System.Collections.Generic" "KeyNotFoundException": "SystemException", PLAIN,
        "The given key was not present in the dictionary.";
    "System.IO" "IOException": "SystemException", PLAIN, "I/O error occurred.";
    "System.IO" "FileNotFoundException": "IOException", PLAIN, "Unable to find the specified file.";
    "System.IO" "InvalidDataException": "SystemException", PLAIN, "Found invalid data while decoding.";
    "System.Text.RegularExpressions" "RegexParseException": "ArgumentException", PLAIN, "";
    "System.Runtime.CompilerServices" "SwitchExpressionException": "InvalidOperationException", PLAIN,
        "Non-exhaustive switch expression failed to match its input.";
}

const WITHOUT_MESSAGE: Member = member("new()", create);
const WITH_MESSAGE: Member = member("new(string message)", create);
const WITH_INNER: Member = member("new(string message, Exception innerException)", create);
const WITH_PARAMETER: Member = member("new(string paramName)", |context, args| about(context, args[0], Value::NULL));
const WITH_PARAMETER_AND_MESSAGE: Member =
    member("new(string paramName, string message)", |context, args| about(context, args[0], args[1]));

const PLAIN: &[Member] = &[WITHOUT_MESSAGE, WITH_MESSAGE, WITH_INNER];

const EXCEPTION: &[Member] = &[
    WITHOUT_MESSAGE,
    WITH_MESSAGE,
    WITH_INNER,
    member("get string Message", |context, args| match context.call_override(Slot::MESSAGE, args)? {
        Some(message) => Ok(message),
        None => own_message(context, args),
    }),
    member("get string base_Message", own_message),
    member("get Exception InnerException", |context, args| context.item(args[0], INNER)),
    member("Exception GetBaseException()", |context, args| {
        let mut exception = args[0];
        while let Ok(inner) = context.item(exception, INNER)?.not_null() {
            context.charge(1)?;
            exception = inner;
        }
        Ok(exception)
    }),
];

const ARGUMENT: &[Member] = &[
    WITHOUT_MESSAGE,
    WITH_MESSAGE,
    WITH_INNER,
    member("new(string message, string paramName)", |context, args| about(context, args[1], args[0])),
    member("get string ParamName", |context, args| {
        let message = context.utf8(context.item(args[0], MESSAGE)?);
        let name = message.rsplit_once(" (Parameter '").and_then(|(_, rest)| rest.split_once("')"));
        name.map_or(Ok(Value::NULL), |(name, _)| context.new_str(name))
    }),
];

const ARGUMENT_NULL: &[Member] = &[
    WITHOUT_MESSAGE,
    WITH_PARAMETER,
    WITH_PARAMETER_AND_MESSAGE,
    WITH_INNER,
    member("static void ThrowIfNull(object argument, string paramName = null)", |context, args| {
        if args[0].is_null() && args[1].is_null() {
            return Err(context.unsupported("ThrowIfNull without the parameter's name"));
        }
        context.require(args[0], &context.utf8(args[1]))
    }),
];

const OUT_OF_RANGE: &[Member] = &[
    WITHOUT_MESSAGE,
    WITH_PARAMETER,
    WITH_PARAMETER_AND_MESSAGE,
    WITH_INNER,
    member("new(string paramName, object actualValue, string message)", |context, args| {
        let exception = about(context, args[0], args[2])?;
        if !args[1].is_null() {
            let (message, actual) = (context.item(exception, MESSAGE)?, context.text_of(args[1])?);
            let message =
                context.new_str(&format!("{}\nActual value was {}.", context.utf8(message), context.utf8(actual)))?;
            context.set_item(exception, MESSAGE, message)?;
        }
        Ok(exception)
    }),
];

/// The message of an exception that was given none.
pub fn message_of_type(context: &Context, ty: TypeId) -> String {
    let types = context.types();
    let inherited = std::iter::once(&ty).chain(types.supertypes(ty)).filter(|&&ty| types.class(ty).is_none());
    match inherited.filter_map(|&ty| default_message(&types.name(ty))).next() {
        Some(message) => message.to_owned(),
        None => format!("Exception of type '{}' was thrown.", types.full_name(ty)),
    }
}

pub(super) fn own_message(context: &mut Context, args: &[Value]) -> Outcome {
    context.item(args[0], MESSAGE)?.not_null().or_else(|_| context.new_str(&message_of_type(context, args[0].ty)))
}

fn create(context: &mut Context, args: &[Value]) -> Outcome {
    let field = |index| args.get(index).copied().unwrap_or(Value::NULL);
    context.new_object(context.returns, Layout::Instance, &[field(MESSAGE), field(INNER)])
}

fn about(context: &mut Context, parameter: Value, message: Value) -> Outcome {
    if context.text(parameter).is_empty() {
        return create(context, &[message]);
    }
    let message = if message.is_null() { message_of_type(context, context.returns) } else { context.utf8(message) };
    let message = context.new_str(&format!("{message} (Parameter '{}')", context.utf8(parameter)))?;
    create(context, &[message])
}
