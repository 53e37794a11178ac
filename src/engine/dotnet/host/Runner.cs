using System;
using System.Diagnostics;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json.Nodes;
using System.Threading.Tasks;

namespace SarfHost;

/// Runs one compiled program on one input after another, each time as if it had just started.
sealed class Runner : IDisposable
{
    const int LongestMessage = 1000;

    static Budget? running;

    readonly Image image;
    readonly string method;
    readonly int arity;
    AssemblyLoadContext context;
    MethodInfo entry;
    bool hasRun;

    public Runner(Image image, string method, int arity)
    {
        (this.image, this.method, this.arity) = (image, method, arity);
        Load();
    }

    public bool HasEntry => entry is not null;

    /// Reports the run in progress if the program takes the process down in a way that can be seen from inside.
    public static void WhenTheProcessEnds(Action<JsonNode> report)
    {
        void End(Exception thrown)
        {
            if (running is not { } budget) return;
            running = null;
            report(Outcome(budget, null, thrown, explain: true, out _));
        }
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) => End(unhandled.ExceptionObject as Exception);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => End(null);
    }

    public JsonNode Run(JsonNode input, Budget budget, out bool passedLimit)
    {
        if (hasRun && image.HasStaticState) Load();
        hasRun = true;
        passedLimit = false;
        if (!TryReadArguments(input, out var arguments)) return new JsonObject { ["ending"] = "bad_arguments" };

        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Environment.ExitCode = 0;
        StandardStreams.Reset((string)input["stdin"] ?? "", budget.OutputBytes);
        JsonNode returned = null;
        Exception thrown = null;
        running = budget;
        Meter.Start(budget);
        try
        {
            var value = entry.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
            if (method is not null) returned = Values.ToJson(Await(value), budget.OutputBytes);
            else if (value is int exitCode) Environment.ExitCode = exitCode;
        }
        catch (Exception exception)
        {
            thrown = exception;
        }
        running = null;
        return Outcome(budget, returned, thrown, explain: image.Symbols is not null, out passedLimit);
    }

    public void Dispose() => context?.Unload();

    void Load()
    {
        const BindingFlags Declared = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        context?.Unload();
        context = new AssemblyLoadContext("submission", isCollectible: true);
        var assembly = context.LoadFromStream(new MemoryStream(image.Code), image.Symbols is null ? null : new MemoryStream(image.Symbols));
        entry = method is null ? assembly.EntryPoint : assembly.GetTypes().SelectMany(type => type.GetMethods(Declared))
            .FirstOrDefault(candidate => candidate.Name == method && candidate.GetParameters().Length == arity);
    }

    bool TryReadArguments(JsonNode input, out object[] arguments)
    {
        try
        {
            arguments = entry.GetParameters()
                .Select((parameter, index) => method is null ? new string[0] : Values.FromJson(input["args"][index], parameter.ParameterType))
                .ToArray();
            return true;
        }
        catch (Exception)
        {
            arguments = null;
            return false;
        }
    }

    object Await(object value)
    {
        if (value is not Task task) return value;
        task.GetAwaiter().GetResult();
        return entry.ReturnType.GetProperty("Result")?.GetValue(task);
    }

    static JsonNode Outcome(Budget budget, JsonNode returned, Exception thrown, bool explain, out bool passedLimit)
    {
        var outcome = new JsonObject { ["steps"] = Meter.StepsUsed, ["returned"] = returned };
        outcome["stdout"] = StandardStreams.Printed(budget.OutputBytes, out var printedTooMuch);
        var limit = Meter.Limit ?? (printedTooMuch ? "output" : thrown is OutOfMemoryException ? "memory" : null);
        var exitCode = Meter.ExitCode ?? Environment.ExitCode;
        passedLimit = limit is not null;
        if (passedLimit) outcome["ending"] = new JsonObject { ["limit"] = limit };
        else if (thrown is not null && Meter.ExitCode is null) outcome["ending"] = new JsonObject { ["threw"] = Describe(thrown) };
        else outcome["ending"] = exitCode == 0 ? "finished" : new JsonObject { ["exited"] = exitCode };
        if (explain && thrown is not null) outcome["line"] = LineOf(thrown);
        return outcome;
    }

    static JsonNode Describe(Exception thrown)
    {
        string message;
        try
        {
            message = thrown.Message ?? "";
        }
        catch (Exception)
        {
            // Message can be the program's own code.
            message = "";
        }
        return new JsonObject { ["name"] = thrown.GetType().Name, ["message"] = Values.Text(message[..Math.Min(message.Length, LongestMessage)]) };
    }

    static int? LineOf(Exception thrown) => new StackTrace(thrown, fNeedFileInfo: true).GetFrames()
        .Select(frame => (int?)frame.GetFileLineNumber()).FirstOrDefault(line => line > 0);
}
