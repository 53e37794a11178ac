using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace SarfHost;

/// What the process gives up for good before it reads a request. Bubblewrap hides the machine; this caps
/// what can be used up. It is done from inside so that the runtime has started and the user namespace exists.
static class Confinement
{
    const ulong Megabyte = 1 << 20;
    const int FileSize = 1, Data = 2, CoreDump = 4, Threads = 6, OpenFiles = 7, AddressSpace = 9;

    // Each call by its numbers on x86-64 and on arm64, where -1 is none.
    static readonly (int X64, int Arm64)[] ForbiddenCalls =
    {
        (57, -1), (58, -1), (59, 221), (322, 281),        // fork, vfork, execve, execveat
        (41, 198), (53, 199),                             // socket, socketpair
        (101, 117), (310, 270), (311, 271), (438, 438),   // ptrace, process_vm_readv and _writev, pidfd_getfd
        (165, 40), (272, 97), (308, 268),                 // mount, unshare, setns
        (319, 279), (447, 447), (240, 180),               // memfd_create, memfd_secret, mq_open: memory past the caps
        (29, 194), (64, 190), (68, 186),                  // shmget, semget, msgget: the same
        (248, 217), (249, 218), (250, 219),               // add_key, request_key, keyctl
        (298, 241), (321, 280), (323, 282), (425, 425),   // perf_event_open, bpf, userfaultfd, io_uring_setup
    };

    public static void Enter()
    {
        Cap(Data, 1024 * Megabyte);
        // The runtime reserves much address space that it never uses. This bounds the mappings that Data leaves out.
        Cap(AddressSpace, ReservedBytes() + 1536 * Megabyte);
        Cap(FileSize, 16 * Megabyte);
        Cap(CoreDump, 0);
        Cap(Threads, 64);
        Cap(OpenFiles, 512);
        const int FileSizeExceeded = 25, Ignore = 1;
        signal(FileSizeExceeded, (IntPtr)Ignore);
        FilterSystemCalls();
    }

    static ulong ReservedBytes() =>
        ulong.Parse(System.IO.File.ReadAllText("/proc/self/statm").Split(' ')[0]) * (ulong)Environment.SystemPageSize;

    static void Cap(int resource, ulong most)
    {
        var limits = new ulong[2];
        Require(getrlimit(resource, limits), "getrlimit");
        limits[0] = limits[1] = Math.Min(most, limits[1]);
        Require(setrlimit(resource, limits), "setrlimit");
    }

    static void FilterSystemCalls()
    {
        var (isX64, architecture, seccomp, clone) = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => (true, 0xC000003Eu, 317, 56u),
            Architecture.Arm64 => (false, 0xC00000B7u, 277, 220u),
            var other => throw new PlatformNotSupportedException($"there is no system call filter for {other}"),
        };
        const ushort Load = 0x20, IfEqual = 0x15, IfAtLeast = 0x35, IfAnyBit = 0x45, Return = 0x06;
        const uint Allow = 0x7FFF0000, NotPermitted = 0x50001, NotImplemented = 0x50026;
        const uint CallField = 0, ArchitectureField = 4, FirstArgumentField = 16;
        const uint FirstX32Call = 0x40000000, Clone3 = 435, CloneThread = 0x10000;

        var filter = new List<ulong>();
        void Add(ushort code, uint value, byte skipIfTrue = 0, byte skipIfFalse = 0) =>
            filter.Add(code | (ulong)skipIfTrue << 16 | (ulong)skipIfFalse << 24 | (ulong)value << 32);
        void Refuse(ushort test, uint value, uint error)
        {
            Add(test, value, skipIfFalse: 1);
            Add(Return, error);
        }

        Add(Load, ArchitectureField);
        Add(IfEqual, architecture, skipIfTrue: 1);
        Add(Return, NotPermitted);
        Add(Load, CallField);
        Refuse(IfAtLeast, FirstX32Call, NotPermitted);
        // A filter cannot read clone3's flags. Told that there is no such call, libc falls back on clone.
        Refuse(IfEqual, Clone3, NotImplemented);
        foreach (var (x64, arm64) in ForbiddenCalls)
            if ((isX64 ? x64 : arm64) is >= 0 and var call) Refuse(IfEqual, (uint)call, NotPermitted);
        Add(IfEqual, clone, skipIfFalse: 3);
        Add(Load, FirstArgumentField);
        Add(IfAnyBit, CloneThread, skipIfTrue: 1);
        Add(Return, NotPermitted);
        Add(Return, Allow);

        const int SetFilter = 1, OnEveryThread = 1;
        var pinned = GCHandle.Alloc(filter.ToArray(), GCHandleType.Pinned);
        Require(syscall(seccomp, SetFilter, OnEveryThread, new[] { filter.Count, (long)pinned.AddrOfPinnedObject() }), "seccomp");
        pinned.Free();
    }

    static void Require(long result, string call)
    {
        if (result != 0) throw new InvalidOperationException($"{call} failed with error {Marshal.GetLastWin32Error()}");
    }

    [DllImport("libc", SetLastError = true)] static extern int getrlimit(int resource, [Out] ulong[] limits);
    [DllImport("libc", SetLastError = true)] static extern int setrlimit(int resource, ulong[] limits);
    [DllImport("libc", SetLastError = true)] static extern long syscall(long number, long operation, long flags, long[] program);
    [DllImport("libc")] static extern IntPtr signal(int number, IntPtr handler);
}
