using System;
using System.Runtime.CompilerServices;

namespace SarfHost;

readonly record struct Budget(long Steps, long Milliseconds, int OutputBytes);

/// Ends an endless program without ending the process, which takes a second to replace. Programs are
/// compiled with calls to it. It is an economy and no defence: what evades it is killed from outside.
public static class Meter
{
    const int StepsBetweenAudits = 64;
    // A loop that only makes a string longer takes few steps and much time, so allocation costs steps too.
    const int BytesInAStep = 32;

    static long stepsAllowed, stepsTaken, deadline, allocatedAtStart;
    static int untilAudit, thread;

    internal static string Limit { get; private set; }
    internal static int? ExitCode { get; private set; }
    internal static bool HasStopped => Limit is not null || ExitCode is not null;
    internal static long StepsUsed => stepsTaken + (thread == Environment.CurrentManagedThreadId
        ? (GC.GetAllocatedBytesForCurrentThread() - allocatedAtStart) / BytesInAStep : 0);

    /// At each turn of a loop and each goto.
    public static void Step()
    {
        if (--untilAudit <= 0) Audit();
    }

    /// At the start of each function.
    public static void Call()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack()) StopAtLimit("call_depth");
        Step();
    }

    /// In place of Environment.Exit.
    public static void Exit(int exitCode)
    {
        if (!HasStopped) ExitCode = exitCode;
        Unwind();
    }

    internal static void Start(Budget budget)
    {
        (Limit, ExitCode) = (null, null);
        (stepsAllowed, stepsTaken, untilAudit) = (budget.Steps, 0, StepsBetweenAudits);
        deadline = Environment.TickCount64 + budget.Milliseconds;
        (thread, allocatedAtStart) = (Environment.CurrentManagedThreadId, GC.GetAllocatedBytesForCurrentThread());
    }

    internal static void StopAtLimit(string limit)
    {
        if (!HasStopped) Limit = limit;
        Unwind();
    }

    static void Audit()
    {
        if (HasStopped) Unwind();
        stepsTaken += untilAudit = StepsBetweenAudits;
        if (StepsUsed > stepsAllowed) StopAtLimit("steps");
        if (Environment.TickCount64 > deadline) StopAtLimit("time");
    }

    // A program can catch this, but every later step throws again and nothing more is printed.
    static void Unwind()
    {
        untilAudit = 0;
        throw new Stopped();
    }

    sealed class Stopped : Exception { }
}
