// The program inside the sandbox. It reads one request a line and answers each with a line for the
// compilation, a line for each run and "done". protocol.rs describes the lines.
using System;
using System.IO;
using System.Runtime.Loader;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading;

namespace SarfHost;

static class Host
{
    // Twice a main thread's usual stack, because metering makes frames a little larger.
    const int StackBytes = 16 << 20;

    // Compiled and run before the first request, so that no job waits while Roslyn itself is jitted.
    const string Rehearsal = @"
        class Item { public int Size { get; set; } public override string ToString() => $""{Size:F1}""; }
        class Rehearsal
        {
            static int total;
            static void Main()
            {
                var items = Console.ReadLine().Split(' ').Select(int.Parse).Select(n => new Item { Size = n }).ToList();
                for (int i = 0; i < items.Count; i++) if (i % 2 == 0 && total >= 0) total += items[i].Size; else total--;
                foreach (var item in new[] { items[0] }) switch (item.Size) { case 1: Console.WriteLine(item + ""!""); break; }
                while (total < 9) total *= 2;
                Console.WriteLine(items[total]);
            }
        }";

    static StreamWriter replies;

    static void Main(string[] arguments)
    {
        AssemblyLoadContext.Default.Resolving += (context, name) =>
        {
            var path = Path.Combine(arguments[0], name.Name + ".dll");
            return File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        };
        new Thread(Serve, StackBytes).Start();
    }

    static void Serve()
    {
        var (input, output) = StandardStreams.TakeOver();
        Confinement.Enter();
        var requests = new StreamReader(input, new UTF8Encoding(false));
        replies = new StreamWriter(output, new UTF8Encoding(false));
        Runner.WhenTheProcessEnds(outcome => Reply(new JsonObject { ["last"] = outcome }));

        var rehearsal = new JsonObject
        {
            ["source"] = Rehearsal, ["inputs"] = new JsonArray(new JsonObject { ["stdin"] = "1 2 3" }), ["explain"] = true,
            ["steps"] = 1_000_000, ["milliseconds"] = 600_000, ["output_bytes"] = 100, ["limits_to_give_up"] = 1,
        };
        Answer(JsonNode.Parse(rehearsal.ToJsonString()), reply => reply.ToJsonString());
        StandardStreams.DiscardErrors();
        Reply(new JsonObject { ["ready"] = new JsonObject { ["language"] = Compiler.Language } });
        while (requests.ReadLine() is { } line) Answer(JsonNode.Parse(line), Reply);
        Environment.Exit(0);
    }

    static void Reply(JsonNode reply)
    {
        lock (replies)
        {
            replies.WriteLine(reply.ToJsonString());
            replies.Flush();
        }
    }

    static void Answer(JsonNode request, Action<JsonNode> reply)
    {
        var method = (string)request["method"];
        var image = Compiler.Compile((string)request["source"], method is null, (bool)request["explain"], out var errors);
        if (image is null)
        {
            reply(new JsonObject { ["invalid"] = errors });
            return;
        }

        var inputs = request["inputs"].AsArray();
        var arity = inputs.Count > 0 && inputs[0]["args"] is JsonArray first ? first.Count : 0;
        using var runner = new Runner(image, method, arity);
        if (!runner.HasEntry)
        {
            reply("no_entry");
            return;
        }

        reply("compiled");
        var budget = new Budget((long)request["steps"], (long)request["milliseconds"], (int)request["output_bytes"]);
        var limitsLeft = (ulong)request["limits_to_give_up"];
        foreach (var input in inputs)
        {
            reply(new JsonObject { ["ran"] = runner.Run(input, budget, out var passedLimit) });
            if (passedLimit && --limitsLeft == 0) break;
        }
        reply("done");
    }
}
