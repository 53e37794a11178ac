// Prints the list that src/engine/check/catalogue/real.rs reads. The types to describe come on the input, one a line.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;

const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
string[] everyday =
{
    "System", "System.Collections", "System.Collections.Generic", "System.Diagnostics", "System.Globalization", "System.IO",
    "System.Linq", "System.Numerics", "System.Runtime.CompilerServices", "System.Text", "System.Text.RegularExpressions",
    "System.Threading",
};

var types = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "*.dll")
    .SelectMany(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)).GetExportedTypes())
    .Where(type => type.Namespace != null).Distinct().ToList();
var outermost = types.Where(type => !type.IsNested).ToLookup(type => type.Namespace, type => type.Name);
foreach (var name in Sorted(outermost.SelectMany(group => Prefixes(group.Key))))
    Console.WriteLine($"namespace {name}:{Words(outermost[name])}");

var extensions = types.Where(type => type.Namespace is "System" or "System.Linq" or "System.Collections.Generic")
    .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .Where(method => method.IsDefined(typeof(ExtensionAttribute))).ToList();
var wanted = Console.In.ReadToEnd().Split('\n').Concat(new[] { "Nullable", "ValueTuple" }).ToHashSet();
var described = types.Where(type => everyday.Contains(type.Namespace) && wanted.Contains(type.Name.Split('`')[0]))
    .ToLookup(type => type.Name.StartsWith("ValueTuple") ? "ValueTuple" : type.Name);
foreach (var name in Sorted(described.Select(group => group.Key)))
    Console.WriteLine($"type {name}:{Words(described[name].SelectMany(Members))}");

IEnumerable<string> Members(Type type)
{
    var owners = type.IsInterface ? type.GetInterfaces().Append(type) : new[] { type };
    var own = owners.SelectMany(owner => owner.GetMembers(Visible)).Select(member => member switch
    {
        ConstructorInfo => "new",
        MethodInfo { IsSpecialName: true } or FieldInfo { IsSpecialName: true } => null,
        PropertyInfo property when property.GetIndexParameters().Length > 0 => "this",
        Type => "+" + member.Name.Split('`')[0],
        _ => member.Name,
    });
    var shapes = type.GetInterfaces().Append(type).Select(Shape).ToHashSet();
    var added = extensions.Where(method => shapes.Contains(Shape(method.GetParameters()[0].ParameterType)));
    var isTuple = type.Name.StartsWith("ValueTuple");
    // The checker knows a tuple's elements, and reads the extensions of sequences off the interfaces themselves.
    return own.Where(name => name != null && !(isTuple && name.StartsWith("Item")))
        .Concat(added.Where(method => type.IsInterface || !method.GetParameters()[0].ParameterType.IsInterface).Select(method => "." + method.Name));
}

static Type Shape(Type type) => type.IsArray ? typeof(Array) : type.IsGenericType ? type.GetGenericTypeDefinition() : type;
static IEnumerable<string> Prefixes(string name) => name.Split('.').Select((_, at) => string.Join('.', name.Split('.').Take(at + 1)));
static IEnumerable<string> Sorted(IEnumerable<string> names) => names.Distinct().OrderBy(name => name, StringComparer.Ordinal);
static string Words(IEnumerable<string> names) => string.Concat(Sorted(names).Select(name => " " + name));
