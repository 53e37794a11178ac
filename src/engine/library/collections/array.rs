//! `Array`.

use super::{non_negative, searching, sorting};
use crate::engine::library::{Class, Context, Member, Outcome, Stop, Value, member};
use crate::engine::types::{Shape, TypeId};

pub const CLASSES: &[Class] = &[Class::new("System", "abstract class Array : IEnumerable", MEMBERS).missing(
    "AsMemory AsSpan ConstrainedCopy CreateInstance GetLongLength GetValue Initialize IsFixedSize IsReadOnly \
     IsSynchronized MaxLength SetValue SyncRoot",
)];

const MEMBERS: &[Member] = &[
    member("get int Length", super::count),
    member("get long LongLength", |context, args| Ok(Value::long(context.items(args[0]).len() as i64))),
    member("get int Rank", |context, args| Ok(Value::count(rank(context, args[0])))),
    member("int GetLength(int dimension)", |context, args| length(context, args).map(Value::int)),
    member("int GetLowerBound(int dimension)", |context, args| length(context, args).map(|_| Value::int(0))),
    member("int GetUpperBound(int dimension)", |context, args| {
        length(context, args).map(|length| Value::int(length - 1))
    }),
    member("IEnumerator GetEnumerator()", super::get_enumerator),
    member("object Clone()", |context, args| context.duplicate(args[0])),
    member("object GetValue(int index)", |context, args| {
        flat(context, args[0])?;
        context.item(args[0], args[1].as_index())
    }),
    member("object GetValue(int index1, int index2)", |context, args| {
        if rank(context, args[0]) != 2 {
            return Err(context.throw("ArgumentException", "Array was not a two-dimensional array."));
        }
        let (row, column, width) = (args[1].as_index(), args[2].as_index(), context.wide(args[0])[1] as usize);
        let offset = row.saturating_mul(width).saturating_add(column);
        if column < width { context.item(args[0], offset) } else { Err(Stop::IndexOutOfRange) }
    }),
    member("void SetValue(object value, int index)", |context, args| {
        flat(context, args[0])?;
        if !context.types().is_assignable(args[1].ty, element_type(context, args[0])) {
            return Err(context.unsupported("SetValue with a value of another type"));
        }
        context.set_item(args[0], args[2].as_index(), args[1]).map(|()| Value::VOID)
    }),
    member("void CopyTo(Array array, int index)", |context, args| {
        copy(context, &[args[0], Value::int(0), args[1], args[2], Value::count(context.items(args[0]).len())])
    }),
    member("static void Copy(Array sourceArray, Array destinationArray, int length)", |context, args| {
        copy(context, &[args[0], Value::int(0), args[1], Value::int(0), args[2]])
    }),
    member(
        "static void Copy(Array sourceArray, int sourceIndex, Array destinationArray, int destinationIndex, int length)",
        copy,
    ),
    member("static void Copy(Array sourceArray, Array destinationArray, long length)", |context, args| {
        copy_long(context, &[args[0], Value::int(0), args[1], Value::int(0), args[2]])
    }),
    member(
        "static void Copy(Array sourceArray, long sourceIndex, Array destinationArray, long destinationIndex, long length)",
        copy_long,
    ),
    member("static T[] Empty<T>()", |context, _| context.new_array(&[])),
    member("static ReadOnlyCollection<T> AsReadOnly<T>(T[] array)", super::list::as_read_only),
    member("static void Resize<T>(ref T[] array, int newSize)", resize),
    member("static void Clear(Array array)", clear),
    member("static void Clear(Array array, int index, int length)", clear),
    member("static void Fill<T>(T[] array, T value)", fill),
    member("static void Fill<T>(T[] array, T value, int startIndex, int count)", fill),
    member("static void Reverse(Array array)", |context, args| {
        flat(context, args[0]).and_then(|()| searching::reverse(context, args))
    }),
    member("static void Reverse<T>(T[] array)", searching::reverse),
    member("static void Reverse<T>(T[] array, int index, int length)", searching::reverse),
    member("static void Sort(Array array)", |context, args| {
        flat(context, args[0]).and_then(|()| sorting::sort(context, args))
    }),
    member("static void Sort(Array array, int index, int length)", |context, args| {
        flat(context, args[0]).and_then(|()| sorting::sort(context, args))
    }),
    member("static void Sort(Array keys, Array items)", |context, args| {
        flat(context, args[0]).and_then(|()| sorting::sort_by_keys(context, args))
    }),
    member(
        "static void Sort<K, V>(K[] keys, V[] items, int index, int length, IComparer<K> comparer)",
        sorting::sort_by_keys,
    ),
    member("static int BinarySearch(Array array, object value)", |context, args| {
        flat(context, args[0]).and_then(|()| searching::binary_search(context, args))
    }),
    member(
        "static int BinarySearch<T>(T[] array, int index, int length, T value, IComparer<T> comparer)",
        searching::binary_search,
    ),
    member("static int IndexOf(Array array, object value, int startIndex, int count)", index_of_object),
    member("static void Sort<T>(T[] array)", sorting::sort),
    member("static void Sort<T>(T[] array, Comparison<T> comparison)", sorting::sort),
    member("static void Sort<T>(T[] array, IComparer<T> comparer)", sorting::sort),
    member("static void Sort<T>(T[] array, int index, int length)", sorting::sort),
    member("static void Sort<T>(T[] array, int index, int length, IComparer<T> comparer)", sorting::sort),
    member("static void Sort<K, V>(K[] keys, V[] items)", sorting::sort_by_keys),
    member("static void Sort<K, V>(K[] keys, V[] items, IComparer<K> comparer)", sorting::sort_by_keys),
    member("static void Sort<K, V>(K[] keys, V[] items, int index, int length)", sorting::sort_by_keys),
    member("static int BinarySearch<T>(T[] array, T value)", searching::binary_search),
    member("static int BinarySearch<T>(T[] array, T value, IComparer<T> comparer)", searching::binary_search),
    member("static int BinarySearch<T>(T[] array, int index, int length, T value)", searching::binary_search),
    member("static int IndexOf(Array array, object value)", index_of_object),
    member("static int IndexOf(Array array, object value, int startIndex)", index_of_object),
    member("static int IndexOf<T>(T[] array, T value)", searching::first_index),
    member("static int IndexOf<T>(T[] array, T value, int startIndex)", searching::first_index),
    member("static int IndexOf<T>(T[] array, T value, int startIndex, int count)", searching::first_index),
    member("static int LastIndexOf(Array array, object value)", |context, args| {
        flat(context, args[0]).and_then(|()| searching::last_index(context, args))
    }),
    member("static int LastIndexOf<T>(T[] array, T value)", searching::last_index),
    member("static int LastIndexOf<T>(T[] array, T value, int startIndex)", searching::last_index),
    member("static int LastIndexOf<T>(T[] array, T value, int startIndex, int count)", searching::last_index),
    member("static bool Exists<T>(T[] array, Predicate<T> match)", searching::exists),
    member("static bool TrueForAll<T>(T[] array, Predicate<T> match)", searching::true_for_all),
    member("static T Find<T>(T[] array, Predicate<T> match)", searching::find),
    member("static T FindLast<T>(T[] array, Predicate<T> match)", searching::find_last),
    member("static T[] FindAll<T>(T[] array, Predicate<T> match)", searching::find_all),
    member("static int FindIndex<T>(T[] array, Predicate<T> match)", searching::find_index),
    member("static int FindIndex<T>(T[] array, int startIndex, Predicate<T> match)", searching::find_index),
    member("static int FindIndex<T>(T[] array, int startIndex, int count, Predicate<T> match)", searching::find_index),
    member("static int FindLastIndex<T>(T[] array, Predicate<T> match)", searching::find_last_index),
    member("static int FindLastIndex<T>(T[] array, int startIndex, Predicate<T> match)", searching::find_last_index),
    member(
        "static int FindLastIndex<T>(T[] array, int startIndex, int count, Predicate<T> match)",
        searching::find_last_index,
    ),
    member("static R[] ConvertAll<T, R>(T[] array, Converter<T, R> converter)", searching::convert_all),
    member("static void ForEach<T>(T[] array, Action<T> action)", searching::for_each),
];

/// `(source, start, destination, start, length)`
pub(super) fn copy(context: &mut Context, args: &[Value]) -> Outcome {
    let (source, destination) =
        (context.require(args[0], "sourceArray")?, context.require(args[2], "destinationArray")?);
    if !context.types().is_assignable(element_type(context, source), element_type(context, destination))
        || rank(context, source) != rank(context, destination)
    {
        return Err(context.unsupported("copying between arrays of different types"));
    }
    let length = non_negative(context, args[4], "length")?;
    let (from, to) =
        (non_negative(context, args[1], "sourceIndex")?, non_negative(context, args[3], "destinationIndex")?);
    for (array, start, role, name) in
        [(source, from, "Source", "source"), (destination, to, "Destination", "destination")]
    {
        if start + length > context.items(array).len() {
            let message = format!(
                "{role} array was not long enough. Check the {name} index, length, and the array's lower bounds."
            );
            return Err(context.throw_argument("ArgumentException", &message, &format!("{name}Array")));
        }
    }
    context.charge(length / 2)?;
    context.with_values(|context, moved| {
        moved.extend_from_slice(&context.items(source)[from..from + length]);
        context.object_mut(destination)?.values[to..to + length].copy_from_slice(moved);
        Ok(Value::VOID)
    })
}

fn copy_long(context: &mut Context, args: &[Value]) -> Outcome {
    if [args[1], args[3], args[4]].iter().any(|number| i32::try_from(number.as_long()).is_err()) {
        return Err(context.throw_out_of_range("length"));
    }
    copy(context, args)
}

fn rank(context: &Context, array: Value) -> usize {
    if let Shape::Array { rank } = context.types().shape(array.ty) { usize::from(rank) } else { 1 }
}

fn element_type(context: &Context, array: Value) -> TypeId {
    context.types().arguments(array.ty).first().copied().unwrap_or(TypeId::OBJECT)
}

fn flat(context: &mut Context, array: Value) -> Outcome<()> {
    if rank(context, array) > 1 {
        return Err(context.throw("RankException", "Only single dimension arrays are supported here."));
    }
    Ok(())
}

fn length(context: &mut Context, args: &[Value]) -> Outcome<i32> {
    match (rank(context, args[0]), args[1].as_index()) {
        (1, 0) => Ok(context.items(args[0]).len() as i32),
        (rank, dimension) if dimension < rank.min(4) => Ok(context.wide(args[0])[dimension] as i32),
        _ => Err(context.throw("IndexOutOfRangeException", "Array does not have that many dimensions.")),
    }
}

fn index_of_object(context: &mut Context, args: &[Value]) -> Outcome {
    flat(context, args[0])?;
    searching::first_index(context, args)
}

fn resize(context: &mut Context, args: &[Value]) -> Outcome {
    let (old, size) = (context.load(args[0])?, non_negative(context, args[1], "newSize")?);
    let length = context.items(old).len();
    if old.is_null() || length != size {
        let named = || context.types().array_of(context.type_argument(0)).unwrap_or(TypeId::OBJECT_ARRAY);
        let ty = if old.is_null() { named() } else { old.ty };
        let new = context.new_blank_array(ty, size)?;
        if !old.is_null() {
            copy(context, &[old, Value::int(0), new, Value::int(0), Value::count(length.min(size))])?;
        }
        context.store(args[0], new)?;
    }
    Ok(Value::VOID)
}

fn clear(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "array")?;
    let blank = context.default_of(element_type(context, args[0]))?;
    fill_part(context, args[0], blank, &args[1..])?.ok_or(Stop::IndexOutOfRange)
}

fn fill(context: &mut Context, args: &[Value]) -> Outcome {
    context.require(args[0], "array")?;
    if args.get(3).map_or(context.items(args[0]).len(), |count| count.as_index()) > 0 {
        context.require_fit(args[0], args[1], context.type_argument(0))?;
    }
    fill_part(context, args[0], args[1], &args[2..])?.ok_or_else(|| searching::past_the_end(context, "startIndex"))
}

/// Gives nothing if the start and count, which may be absent, do not fit.
fn fill_part(context: &mut Context, array: Value, value: Value, bounds: &[Value]) -> Outcome<Option<Value>> {
    let range = match *bounds {
        [start, count] => start.as_index()..start.as_index().saturating_add(count.as_index()),
        _ => 0..context.items(array).len(),
    };
    let Some(part) = context.object_mut(array)?.values.get_mut(range.clone()) else { return Ok(None) };
    part.fill(value);
    context.charge(range.len() / 2).map(|()| Some(Value::VOID))
}
