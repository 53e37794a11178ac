using System.Collections.Generic;
using System.Linq;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace SarfHost;

/// Splices calls to the Meter into a program's text. Every line keeps its number.
sealed class Metering
{
    const string Meter = "global::SarfHost.Meter";
    const string Step = Meter + ".Step();", Call = Meter + ".Call();";

    readonly List<(TextSpan Span, string Text)> splices = new();

    public static string Apply(string source, SyntaxNode root)
    {
        var metering = new Metering();
        foreach (var node in root.DescendantNodes()) metering.Visit(node);

        var text = new StringBuilder();
        var copied = 0;
        // Where one statement ends just as the next begins, the first one's brace closes first.
        foreach (var (span, replacement) in metering.splices.OrderBy(splice => (splice.Span.Start, splice.Text != "}")))
        {
            text.Append(source, copied, span.Start - copied).Append(replacement);
            copied = span.End;
        }
        return text.Append(source, copied, source.Length - copied).ToString();
    }

    void Visit(SyntaxNode node)
    {
        switch (node)
        {
            case WhileStatementSyntax loop: StepBefore(loop.Statement); break;
            case DoStatementSyntax loop: StepBefore(loop.Statement); break;
            case ForStatementSyntax loop: StepBefore(loop.Statement); break;
            case CommonForEachStatementSyntax loop: StepBefore(loop.Statement); break;
            case GotoStatementSyntax jump: StepBefore(jump); break;
            case BlockSyntax { Parent: BaseMethodDeclarationSyntax or AccessorDeclarationSyntax
                or LocalFunctionStatementSyntax or AnonymousFunctionExpressionSyntax } body:
                Insert(body.OpenBraceToken.Span.End, Call);
                break;
            case ArrowExpressionClauseSyntax arrow: TurnIntoBlock(arrow); break;
            case MemberAccessExpressionSyntax { Name.Identifier.Text: "Exit" } member
                when member.Expression.ToString() is "Environment" or "System.Environment":
                splices.Add((member.Expression.Span, Meter));
                break;
        }
    }

    void StepBefore(StatementSyntax statement)
    {
        // These are errors as a loop's body, and braces would hide that.
        if (statement is LocalDeclarationStatementSyntax or LabeledStatementSyntax or LocalFunctionStatementSyntax) return;
        Insert(statement.SpanStart, "{" + Step);
        Insert(statement.Span.End, "}");
    }

    void TurnIntoBlock(ArrowExpressionClauseSyntax arrow)
    {
        var returns = arrow.Expression is not ThrowExpressionSyntax && arrow.Parent switch
        {
            MethodDeclarationSyntax method => GivesValue(method.ReturnType, method.Modifiers),
            LocalFunctionStatementSyntax function => GivesValue(function.ReturnType, function.Modifiers),
            AccessorDeclarationSyntax accessor => accessor.IsKind(SyntaxKind.GetAccessorDeclaration),
            ConstructorDeclarationSyntax or DestructorDeclarationSyntax => false,
            _ => true,
        };
        var isProperty = arrow.Parent is BasePropertyDeclarationSyntax;
        splices.Add((arrow.ArrowToken.Span, (isProperty ? "{get{" : "{") + Call + (returns ? "return " : "")));
        Insert(arrow.Parent.Span.End, "}");
        if (isProperty) Insert(arrow.Parent.Span.End, "}");
    }

    static bool GivesValue(TypeSyntax type, SyntaxTokenList modifiers) => modifiers.Any(SyntaxKind.AsyncKeyword)
        ? type.DescendantNodesAndSelf().OfType<GenericNameSyntax>().Any()
        : type.ToString() != "void";

    void Insert(int position, string text) => splices.Add((new TextSpan(position, 0), text));
}
