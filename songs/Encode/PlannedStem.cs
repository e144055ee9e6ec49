using System.Numerics.Tensors;
using Ussr.Files.Stems;
using Ussr.Songs.Align;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Reads a stem at the master's times. Before its file and after it, it is silent.</summary>
internal sealed class PlannedStem(Stem stem, int sampleRate, StemPlan plan, TimeMap map, Interpolator? interpolator)
    : IDisposable
{
    /// <summary>A block at the highest speed, and the interpolator's margins.</summary>
    private const int Capacity = 2 * Block.CapacitySamples;

    private readonly double[] _left = new double[Capacity], _right = new double[Capacity];
    private readonly float[] _input = new float[interpolator is null ? 0 : Capacity];
    private readonly float[] _output = new float[interpolator is null ? 0 : Block.CapacitySamples];
    private StemReader _reader = new(stem, sampleRate);

    // The part of the file that the buffers hold, and how far the reader has come.
    private long _first, _next;
    private int _held;

    /// <summary>The file's length, once its end has been met.</summary>
    public long? Length { get; private set; }

    public IEnumerable<string> Warnings => _reader.Warnings;

    public IEnumerable<StemEnd> Ends => _reader.Ends;

    public void Read(long start, Span<double> left, Span<double> right)
    {
        for (int done = 0, count; done < left.Length; done += count)
        {
            int index = map.IndexAt(start + done);
            count = (int)Math.Min(left.Length - done, map.End(index) - start - done);
            double position = map.InStems(index, start + done) + plan.LateSamples;
            if (interpolator is null)
                Copy((long)position, left.Slice(done, count), right.Slice(done, count));
            else
                Interpolate(interpolator, position, left.Slice(done, count), right.Slice(done, count));
        }
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>Reads the file straight into some buffers, from any sample.</summary>
    private void Copy(long position, Span<double> left, Span<double> right)
    {
        if (Math.Max(position, 0) != _next)
            MoveTo(Math.Max(position, 0));
        int silent = (int)Math.Clamp(-position, 0, left.Length);
        left[..silent].Clear();
        right[..silent].Clear();
        Fill(left[silent..], right[silent..]);
    }

    private void Interpolate(Interpolator between, double position, Span<double> left, Span<double> right)
    {
        (long first, int count) = Interpolator.Needed(position, map.Step, left.Length);
        Hold(first, count);
        for (int channel = 0; channel < 2; channel++)
        {
            TensorPrimitives.ConvertTruncating<double, float>((channel == 0 ? _left : _right).AsSpan(0, count), _input);
            between.Read(_input, position, map.Step, _output.AsSpan(0, left.Length));
            TensorPrimitives.ConvertChecked<float, double>(_output.AsSpan(0, left.Length), channel == 0 ? left : right);
        }
    }

    /// <summary>Makes the buffers begin at a sample, and hold at least so many.</summary>
    private void Hold(long first, int count)
    {
        int dropped = first >= _first ? (int)Math.Min(first - _first, _held) : _held;
        _held -= dropped;
        _left.AsSpan(dropped, _held).CopyTo(_left);
        _right.AsSpan(dropped, _held).CopyTo(_right);
        _first = first;
        if (_held >= count)
            return;
        Copy(first + _held, _left.AsSpan(_held..count), _right.AsSpan(_held..count));
        _held = count;
    }

    /// <summary>Files are only read forward, so a step back opens this one again.</summary>
    private void MoveTo(long position)
    {
        if (position < _next)
        {
            _reader.Dispose();
            _reader = new StemReader(stem, sampleRate);
            _next = 0;
        }
        while (_next < Math.Min(position, Length ?? position))
            Fill(_left.AsSpan(0, (int)Math.Min(position - _next, Capacity)), _right);
        _next = position;
    }

    private void Fill(Span<double> left, Span<double> right)
    {
        int count = _reader.Read(left, right[..left.Length]);
        if (count < left.Length)
            Length ??= _next + count;
        _next += left.Length;
        if (plan.Offset == default)
            return;
        TensorPrimitives.Subtract(left[..count], plan.Offset.Left, left);
        TensorPrimitives.Subtract(right[..count], plan.Offset.Right, right);
    }
}
