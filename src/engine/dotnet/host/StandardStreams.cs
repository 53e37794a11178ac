using System;
using System.IO;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SarfHost;

/// Makes descriptors 0 and 1 files in memory, so that a program finds its input and leaves its output there
/// by any route: Console, OpenStandardOutput or a new InputEncoding.
static class StandardStreams
{
    const int Input = 0, Output = 1, Errors = 2;
    static readonly Encoding Utf8 = new UTF8Encoding(false);
    static Stream input, output;

    /// Returns the streams that the process was started with.
    public static (Stream Input, Stream Output) TakeOver()
    {
        Stream Move(int descriptor, FileAccess access)
        {
            var moved = new SafeFileHandle((IntPtr)dup(descriptor), ownsHandle: true);
            if (dup2(memfd_create("console", 0), descriptor) < 0) throw new IOException("cannot redirect the console");
            return new FileStream(moved, access, bufferSize: 0);
        }
        return (Move(Input, FileAccess.Read), Move(Output, FileAccess.Write));
    }

    /// Until now a failure to start could be read on stderr. From here on it would be the program's text.
    public static void DiscardErrors()
    {
        using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write);
        dup2((int)nowhere.DangerousGetHandle(), Errors);
    }

    public static void Reset(string stdin, int outputBytes)
    {
        var bytes = Utf8.GetBytes(stdin);
        foreach (var descriptor in new[] { Input, Output })
        {
            ftruncate(descriptor, 0);
            lseek(descriptor, 0, 0);
        }
        pwrite(Input, bytes, bytes.Length, 0);
        // Each holds a descriptor, and those would run out before the collector came for them.
        input?.Dispose();
        output?.Dispose();
        (input, output) = (Console.OpenStandardInput(), Console.OpenStandardOutput());
        Console.SetIn(new StreamReader(input, Utf8, detectEncodingFromByteOrderMarks: false));
        Console.SetOut(new StreamWriter(new MeteredOutput(output, outputBytes), Utf8) { AutoFlush = true });
        Console.SetError(TextWriter.Null);
    }

    /// What the program has printed, up to `most` bytes.
    public static string Printed(int most, out bool thereIsMore)
    {
        const int FromTheEnd = 2;
        var length = Math.Max(0, lseek(Output, 0, FromTheEnd));
        thereIsMore = length > most;
        var bytes = new byte[Math.Min(length, most)];
        pread(Output, bytes, bytes.Length, 0);
        return Utf8.GetString(bytes);
    }

    sealed class MeteredOutput : Stream
    {
        readonly Stream target;
        long bytesLeft;

        public MeteredOutput(Stream target, int most) => (this.target, bytesLeft) = (target, most);

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (Meter.HasStopped) return;
            target.Write(buffer, offset, count);
            if ((bytesLeft -= count) < 0) Meter.StopAtLimit("output");
        }

        public override bool CanRead => false;
        public override bool CanSeek => false;
        public override bool CanWrite => true;
        public override long Length => throw new NotSupportedException();
        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }
        public override void Flush() { }
        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();
        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
        public override void SetLength(long value) => throw new NotSupportedException();
    }

    [DllImport("libc")] static extern int dup(int descriptor);
    [DllImport("libc")] static extern int dup2(int descriptor, int target);
    [DllImport("libc")] static extern int memfd_create(string name, uint flags);
    [DllImport("libc")] static extern int ftruncate(int descriptor, long length);
    [DllImport("libc")] static extern long lseek(int descriptor, long offset, int origin);
    [DllImport("libc")] static extern long pread(int descriptor, [Out] byte[] bytes, long count, long offset);
    [DllImport("libc")] static extern long pwrite(int descriptor, byte[] bytes, long count, long offset);
}
