using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>A stretch of a ring that follows the timeline without a break.</summary>
/// <param name="Start">The index of its first sample.</param>
/// <param name="Position">That sample's place on the timeline.</param>
/// <param name="IsRolling">Whether the host was playing. If not, the position means nothing.</param>
internal readonly record struct Run(long Start, long Position, bool IsRolling)
{
    public long IndexOf(long position) => Start + (position - Position);
}

/// <summary>
/// The last seconds of some audio. Samples are indexed in the order that they came, and a list of runs says where
/// each lies on the timeline. One audio thread writes, any number read, and none waits for another.
/// </summary>
internal sealed class SendRing
{
    /// <summary>Readers keep to the newer half, so that the writer never reaches a run that is being read.</summary>
    private const int RunSlots = 256;

    /// <summary>Reaper renders tracks 0.2 s ahead unless told otherwise, and a master's latency adds to that.</summary>
    private const int LeastSeconds = 5;

    private readonly float[] _left, _right;
    private readonly Run[] _runs = new Run[RunSlots];
    private long _written, _runCount;

    public SendRing(int sampleRate)
    {
        SampleRate = sampleRate;
        _left = new float[BitOperations.RoundUpToPowerOf2((uint)(LeastSeconds * sampleRate))];
        _right = new float[_left.Length];

        // Touched now, so that the system does not first map each page under the audio thread.
        Array.Clear(_left);
        Array.Clear(_right);
    }

    public int SampleRate { get; }

    /// <summary>The index of the next sample.</summary>
    public long Written => Volatile.Read(ref _written);

    /// <summary>The oldest index that the next write will spare.</summary>
    public long Oldest => Written + AudioBlock.MaxSamples - _left.Length;

    /// <summary>Runs are numbered from 0, so this is -1 at first.</summary>
    public long NewestRun => Volatile.Read(ref _runCount) - 1;

    public long OldestRun => Math.Max(NewestRun - RunSlots / 2, 0);

    /// <summary>The next sample's place on the timeline.</summary>
    public long Position => NewestRun is >= 0 and long run ? Written - this[run].IndexOf(0) : 0;

    public Run this[long run] => _runs[run % RunSlots];

    /// <summary>The index after a run's last sample so far.</summary>
    public long EndOf(long run)
    {
        // Read first: a run that began after it has none of these samples.
        long written = Written;
        return run < NewestRun ? this[run + 1].Start : written;
    }

    public void Write(AudioBlock block, float gain)
    {
        Transport transport = block.Transport;
        if (!Continues(transport))
        {
            _runs[_runCount % RunSlots] = new Run(_written, transport.Position, transport.IsRolling);
            Volatile.Write(ref _runCount, _runCount + 1);
        }
        Store(block.Left, gain, _left);
        Store(block.Right, gain, _right);
        Volatile.Write(ref _written, _written + block.Length);
    }

    /// <summary>False if the writer has overtaken the reader, whose copy is then worthless.</summary>
    public bool TryRead(long index, Span<float> left, Span<float> right)
    {
        Ring.Read(_left, index, left);
        Ring.Read(_right, index, right);
        Interlocked.MemoryBarrier();
        return index >= Oldest;
    }

    /// <summary>False unless all of that stretch of the timeline is in the newest run.</summary>
    public bool TryReadAt(long position, Span<float> left, Span<float> right) =>
        NewestRun is >= 0 and long run && this[run].IsRolling && this[run].IndexOf(position) is long index
        && index >= this[run].Start && index <= EndOf(run) - left.Length && TryRead(index, left, right);

    private bool Continues(Transport transport) => _runCount > 0 && !transport.HasJumped
        && this[NewestRun].IsRolling == transport.IsRolling && this[NewestRun].IndexOf(transport.Position) == _written;

    private void Store(ReadOnlySpan<double> samples, float gain, float[] ring)
    {
        Span<float> narrowed = stackalloc float[samples.Length];
        TensorPrimitives.ConvertTruncating(samples, narrowed);
        TensorPrimitives.Multiply(narrowed, gain, narrowed);
        Ring.Write(ring, _written, narrowed);
    }
}
