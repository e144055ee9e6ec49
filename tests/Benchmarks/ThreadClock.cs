using System.Runtime.InteropServices;

namespace Ussr.Benchmarks;

/// <summary>The processor time that the calling thread has had, which stands still while other threads run.</summary>
internal static partial class ThreadClock
{
    private const int ThreadCpuTime = 3;

    public static TimeSpan Read() => clock_gettime(ThreadCpuTime, out TimeSpec now) == 0
        ? TimeSpan.FromTicks(now.Seconds * TimeSpan.TicksPerSecond + now.Nanoseconds / TimeSpan.NanosecondsPerTick)
        : throw new IOException("This system has no clock for a thread.");

    [LibraryImport("libc")]
    private static partial int clock_gettime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
