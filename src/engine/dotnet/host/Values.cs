using System;
using System.Collections;
using System.Globalization;
using System.Linq;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SarfHost;

/// An exercise's JSON as a method's arguments, and the method's result as JSON.
static class Values
{
    const int DeepestNesting = 32;

    /// A lone surrogate has no place in JSON, and becomes U+FFFD as it does on a console.
    public static string Text(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));

    public static object FromJson(JsonNode json, Type type)
    {
        if (type == typeof(BigInteger)) return BigInteger.Parse(json.ToString(), CultureInfo.InvariantCulture);
        if (json is not JsonArray items || !type.IsArray) return json.Deserialize(type);

        var element = type.GetElementType();
        if (type.GetArrayRank() == 1)
        {
            var array = Array.CreateInstance(element, items.Count);
            for (var index = 0; index < items.Count; index++) array.SetValue(FromJson(items[index], element), index);
            return array;
        }
        var grid = Array.CreateInstance(element, items.Count, items.Count == 0 ? 0 : items.Max(row => row.AsArray().Count));
        for (var row = 0; row < grid.GetLength(0); row++)
            for (var column = 0; column < grid.GetLength(1); column++)
                grid.SetValue(FromJson(items[row][column], element), row, column);
        return grid;
    }

    /// Stops the run at the output limit if the value takes more than about `bytesLeft`.
    public static JsonNode ToJson(object result, long bytesLeft)
    {
        JsonNode Sequence(IEnumerable items, int depth) =>
            new JsonArray(items.Cast<object>().Select(item => Convert(item, depth + 1)).ToArray());

        JsonNode Convert(object value, int depth)
        {
            bytesLeft -= 2 + (value is string { Length: var length } ? length : 0);
            if (bytesLeft < 0 || depth > DeepestNesting) Meter.StopAtLimit("output");
            return value switch
            {
                null => null,
                bool truth => truth,
                string or char => Text(value.ToString()),
                double number when !double.IsFinite(number) => number.ToString(CultureInfo.InvariantCulture),
                float number when !float.IsFinite(number) => number.ToString(CultureInfo.InvariantCulture),
                Enum member => JsonNode.Parse(member.ToString("D")),
                sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal or BigInteger =>
                    JsonNode.Parse(((IFormattable)value).ToString(null, CultureInfo.InvariantCulture)),
                Array { Rank: 2 } grid => Sequence(Enumerable.Range(0, grid.GetLength(0))
                    .Select(row => Enumerable.Range(0, grid.GetLength(1)).Select(column => grid.GetValue(row, column))), depth),
                IEnumerable items => Sequence(items, depth),
                ITuple tuple => Sequence(Enumerable.Range(0, tuple.Length).Select(index => tuple[index]), depth),
                _ => Convert(value.ToString(), depth + 1),
            };
        }
        return Convert(result, 0);
    }
}
