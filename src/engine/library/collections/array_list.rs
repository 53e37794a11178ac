//! `ArrayList`, a list of objects.

use super::{COUNT, get_enumerator, list, searching, sorting};
use crate::engine::library::objects::named_type;
use crate::engine::library::{Class, Context, Layout, Member, Outcome, Value, member};

pub const CLASSES: &[Class] = &[Class::new("System.Collections", "class ArrayList : IEnumerable", MEMBERS).missing(
    "new Adapter AddRange BinarySearch Capacity CopyTo FixedSize GetEnumerator GetRange InsertRange IsFixedSize \
     IsReadOnly IsSynchronized ReadOnly Repeat SetRange Sort Synchronized SyncRoot TrimToSize",
)];

const MEMBERS: &[Member] = &[
    member("new()", list::empty),
    member("new(int capacity)", list::with_capacity),
    member("new(Array c)", list::from_items),
    member("new(ArrayList c)", list::from_items),
    COUNT,
    member("get object this[int index]", list::get),
    member("set object this[int index]", list::set),
    member("int Add(object value)", |context, args| {
        list::add(context, args).map(|_| Value::count(context.items(args[0]).len() - 1))
    }),
    member("void AddRange(Array c)", list::add_range),
    member("void AddRange(ArrayList c)", list::add_range),
    member("void Insert(int index, object value)", list::insert),
    member("void Remove(object obj)", list::remove),
    member("void RemoveAt(int index)", list::remove_at),
    member("void RemoveRange(int index, int count)", list::remove_range),
    member("void Clear()", list::clear),
    member("bool Contains(object item)", |context, args| super::contains(context, args[0], args[1]).map(Value::bool)),
    member("int IndexOf(object value)", searching::first_index),
    member("int IndexOf(object value, int startIndex)", searching::first_index),
    member("int LastIndexOf(object value)", searching::last_index),
    member("int BinarySearch(object value)", searching::binary_search),
    member("void Reverse()", searching::reverse),
    member("void Reverse(int index, int count)", searching::reverse),
    member("void Sort()", sorting::sort),
    member("object Clone()", |context, args| context.duplicate(args[0])),
    member("object[] ToArray()", |context, args| context.materialise(context.returns, Layout::Array, args[0])),
    member("Array ToArray(Type type)", to_typed_array),
    member("IEnumerator GetEnumerator()", get_enumerator),
];

fn to_typed_array(context: &mut Context, args: &[Value]) -> Outcome {
    let (types, element) = (context.types(), named_type(context.require(args[1], "type")?));
    let array = context.materialise(types.array_of(element).unwrap_or(context.returns), Layout::Array, args[0])?;
    let fits =
        |item: &Value| if item.is_null() { types.admits_null(element) } else { types.is_assignable(item.ty, element) };
    context.charge(4 * context.items(array).len())?;
    match context.items(array).iter().find(|item| !fits(item)) {
        None => Ok(array),
        Some(item) if item.ty.is_numeric() && element.is_numeric() => {
            Err(context.unsupported("copying numbers to an array of another type"))
        }
        Some(&item) if types.admits_null(element) => context.cast(item, element),
        Some(_) => Err(context.throw(
            "InvalidCastException",
            "At least one element in the source array could not be cast down to the destination array type.",
        )),
    }
}
