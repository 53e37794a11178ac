using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace SarfHost;

/// A compiled program. Only one that is to be explained has Symbols, which give exceptions their lines.
sealed record Image(byte[] Code, byte[] Symbols, bool HasStaticState);

static class Compiler
{
    const int MostErrors = 20;

    static readonly string[] ImplicitUsings =
    {
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading",
        "System.Threading.Tasks",
    };

    // Programs are added to these, and so share the symbols of the class library.
    static readonly CSharpCompilation EmptyApplication = Empty(OutputKind.ConsoleApplication, ClassLibrary());
    static readonly CSharpCompilation EmptyLibrary = Empty(OutputKind.DynamicallyLinkedLibrary, EmptyApplication.References);

    public static int Language => (int)LanguageVersion.Default.MapSpecifiedToEffectiveVersion() / 100;

    /// Returns null for an invalid program. Its errors are listed if `explain` is set.
    public static Image Compile(string source, bool isConsole, bool explain, out JsonArray errors)
    {
        var written = Parse(source);
        var root = written.GetCompilationUnitRoot();
        var empty = isConsole || root.Members.Any(SyntaxKind.GlobalStatement) ? EmptyApplication : EmptyLibrary;
        var faults = Errors(explain ? empty.AddSyntaxTrees(written).GetDiagnostics() : written.GetDiagnostics());
        errors = new JsonArray(faults.Take(explain ? MostErrors : 0).Select(Describe).ToArray());
        if (faults.Count > 0) return null;

        var hasStaticState = root.DescendantNodes().Any(IsStaticState);
        var image = Emit(empty.AddSyntaxTrees(Parse(Metering.Apply(source, root))), explain, hasStaticState, out faults);
        if (image is not null || !explain) return image;

        // Metering can break a valid program, such as one with its own class Environment. Then it runs without.
        image = Emit(empty.AddSyntaxTrees(written), explain, hasStaticState, out faults);
        errors = new JsonArray(faults.Take(MostErrors).Select(Describe).ToArray());
        return image;
    }

    static Image Emit(CSharpCompilation compilation, bool withSymbols, bool hasStaticState, out List<Diagnostic> faults)
    {
        var (code, symbols) = (new MemoryStream(), withSymbols ? new MemoryStream() : null);
        var result = compilation.Emit(code, symbols, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.PortablePdb));
        faults = Errors(result.Diagnostics);
        return result.Success ? new Image(code.ToArray(), symbols?.ToArray(), hasStaticState) : null;
    }

    static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, path: "Program.cs", encoding: Encoding.UTF8);

    static List<Diagnostic> Errors(IEnumerable<Diagnostic> diagnostics) => diagnostics
        .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
        .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start).ToList();

    static JsonNode Describe(Diagnostic error) => new JsonObject
    {
        ["code"] = error.Id,
        ["start"] = error.Location.SourceSpan.Start,
        ["end"] = error.Location.SourceSpan.End,
        ["cause"] = Values.Text(error.GetMessage()),
    };

    static bool IsStaticState(SyntaxNode node) =>
        node is BaseFieldDeclarationSyntax or BasePropertyDeclarationSyntax or ConstructorDeclarationSyntax
        && ((MemberDeclarationSyntax)node).Modifiers.Any(SyntaxKind.StaticKeyword);

    static IEnumerable<MetadataReference> ClassLibrary() => Directory
        .EnumerateFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "*.dll")
        .Append(typeof(Meter).Assembly.Location)
        .Select(path => MetadataReference.CreateFromFile(path));

    static CSharpCompilation Empty(OutputKind kind, IEnumerable<MetadataReference> references) => CSharpCompilation.Create(
        "Submission",
        new[] { CSharpSyntaxTree.ParseText(string.Concat(ImplicitUsings.Select(name => $"global using {name};")), encoding: Encoding.UTF8) },
        references,
        new CSharpCompilationOptions(kind, allowUnsafe: true, concurrentBuild: false, warningLevel: 0));
}
