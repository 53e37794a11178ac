// Writes the two lists that src/engine/check/catalogue/real.rs reads, into the files that its arguments name.
// The names of the types and methods to describe come on the input, one a line.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;

const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;
string[] everyday =
{
    "System", "System.Collections", "System.Collections.Generic", "System.Collections.ObjectModel", "System.Diagnostics", "System.Globalization", "System.IO",
    "System.Linq", "System.Numerics", "System.Runtime.CompilerServices", "System.Text", "System.Text.RegularExpressions",
    "System.Threading",
};

var types = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "*.dll")
    .SelectMany(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)).GetExportedTypes())
    .Where(type => type.Namespace != null).Distinct().ToList();
using var names = new StreamWriter(args[0]) { NewLine = "\n" };
var outermost = types.Where(type => !type.IsNested).ToLookup(type => type.Namespace, type => type.Name);
foreach (var name in Sorted(outermost.SelectMany(group => Prefixes(group.Key))))
    names.WriteLine($"namespace {name}:{Words(outermost[name])}");

var extensions = types.Where(type => type.Namespace is "System" or "System.Linq" or "System.Collections.Generic")
    .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .Where(method => method.IsDefined(typeof(ExtensionAttribute))).ToList();
var wanted = Console.In.ReadToEnd().Split('\n').Concat(new[] { "Nullable", "ValueTuple", "new" }).ToHashSet();
var described = types.Where(type => everyday.Contains(type.Namespace) && wanted.Contains(type.Name.Split('`')[0]))
    .ToLookup(type => type.Name.StartsWith("ValueTuple") ? "ValueTuple" : type.Name);
foreach (var name in Sorted(described.Select(group => group.Key)))
    names.WriteLine($"type {name}:{Words(described[name].SelectMany(Members))}");

var keywords = new Dictionary<Type, string>
{
    [typeof(bool)] = "bool", [typeof(char)] = "char", [typeof(sbyte)] = "sbyte", [typeof(byte)] = "byte", [typeof(short)] = "short",
    [typeof(ushort)] = "ushort", [typeof(int)] = "int", [typeof(uint)] = "uint", [typeof(long)] = "long", [typeof(ulong)] = "ulong",
    [typeof(float)] = "float", [typeof(double)] = "double", [typeof(decimal)] = "decimal", [typeof(string)] = "string", [typeof(object)] = "object",
};
using var overloads = new StreamWriter(args[1]) { NewLine = "\n" };
var methods = described.Where(group => group.Key != "ValueTuple").SelectMany(group => group)
    .SelectMany(type => type.GetMembers(Visible | BindingFlags.DeclaredOnly)).OfType<MethodBase>()
    .Where(method => wanted.Contains(NameOf(method)) && !method.DeclaringType.IsSubclassOf(typeof(Delegate)))
    .ToLookup(method => $"{method.DeclaringType.Name}.{NameOf(method)}");
foreach (var name in Sorted(methods.Select(group => group.Key)))
{
    // A span of characters takes a string or an array.
    var signatures = methods[name].SelectMany(method => new[] { Signature(method, "string"), Signature(method, "char[]") });
    var usable = Sorted(signatures.Where(signature => !signature.Contains('#'))).ToList();
    if (usable.Count > 0) overloads.WriteLine($"{name}: {string.Join(';', usable)}");
}

// Only the parameters matter, so the name and the result are the same in all.
string Signature(MethodBase method, string text)
{
    var parameters = method.GetParameters();
    var isLoose = parameters.Any(parameter => Spell(parameter.ParameterType, text).Contains("any"));
    var generics = method.IsGenericMethod && !isLoose ? $"<{string.Join(',', method.GetGenericArguments().Select(type => Spell(type, text)))}>" : "";
    var spelled = parameters.Select((parameter, at) =>
        (at == 0 && method.IsDefined(typeof(ExtensionAttribute)) ? "this " : "")
        + (parameter.IsDefined(typeof(ParamArrayAttribute)) ? "params " : parameter.IsOut ? "out " : parameter.ParameterType.IsByRef && !parameter.IsIn ? "ref " : "")
        + (isLoose && method.IsGenericMethod && parameter.ParameterType.ContainsGenericParameters ? "any" : Spell(parameter.ParameterType, text))
        + (parameter.IsOptional ? "=null" : ""));
    return $"void _{generics}({string.Join(',', spelled)})";
}

// `#` marks a type of which a program can have no value, and `any` one that it might have without naming it.
string Spell(Type type, string text)
{
    if (keywords.TryGetValue(type, out var keyword)) return keyword;
    if (type.IsGenericParameter) return ((char)((type.DeclaringMethod == null ? 'A' : 'S') + type.GenericParameterPosition)).ToString();
    if (type.IsByRef) return Spell(type.GetElementType(), text);
    if (type.IsArray) return Spell(type.GetElementType(), text) + "[]";
    if (type == typeof(ReadOnlySpan<char>)) return text;
    var (name, arguments) = (type.Name.Split('`')[0], type.GetGenericArguments().Select(argument => Spell(argument, text)).ToList());
    if (name is "Span" or "ReadOnlySpan") return arguments[0] + "[]";
    if (name is "Nullable") return arguments[0] + "?";
    if (name is "ValueTuple") return $"({string.Join(',', arguments)})";
    if (wanted.Contains(name) && described.Contains(type.Name) && !type.IsNested && name is not ("Index" or "Range"))
        return arguments.Count == 0 ? name : $"{name}<{string.Join(',', arguments)}>";
    return type.IsInterface || type.IsAssignableTo(typeof(Delegate)) || type == typeof(ValueType) ? "any" : "#";
}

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

static string NameOf(MethodBase method) => method.IsConstructor ? "new" : method.Name;
static Type Shape(Type type) => type.IsArray ? typeof(Array) : type.IsGenericType ? type.GetGenericTypeDefinition() : type;
static IEnumerable<string> Prefixes(string name) => name.Split('.').Select((_, at) => string.Join('.', name.Split('.').Take(at + 1)));
static IEnumerable<string> Sorted(IEnumerable<string> names) => names.Distinct().OrderBy(name => name, StringComparer.Ordinal);
static string Words(IEnumerable<string> names) => string.Concat(Sorted(names).Select(name => " " + name));
