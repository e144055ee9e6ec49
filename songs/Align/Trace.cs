using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Ussr.Files;

namespace Ussr.Songs.Align;

/// <summary>
/// A whitened signal in a temporary file, a byte a sample, so that any part of a song can be compared with any other
/// in a fixed amount of memory. Outside its length it is silent.
/// </summary>
internal sealed class Trace : IDisposable
{
    /// <summary>The signal's RMS is one, which leaves room for peaks of eight.</summary>
    public const float Scale = 16;

    private static readonly Lazy<Interpolator> Between = new(() => new Interpolator(step: 1));

    private readonly SafeFileHandle _file;
    private readonly long _first;
    private readonly CancellationToken _cancellation;
    private sbyte[] _stored = [];
    private float[] _samples = [];

    /// <param name="first">The position of the first sample that will be appended.</param>
    /// <param name="cancellation">Stops any search that reads it.</param>
    public Trace(long first, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        End = _first = first;
        string path = Path.Join(Path.GetTempPath(), $"ussr-{Path.GetRandomFileName()}");
        try
        {
            _file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, options: FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw NoRoom(error);
        }
    }

    public long End { get; private set; }

    /// <summary>The sum of the samples' squares, which is about the number of them that sound.</summary>
    public double Energy { get; private set; }

    /// <summary>Makes another trace piece by piece, from a function that fills the piece at a position.</summary>
    public Trace Another(long first, long end, Action<long, float[]> fill)
    {
        var trace = new Trace(first, _cancellation);
        float[] piece = new float[Probe.Length];
        try
        {
            while (trace.End < end)
            {
                fill(trace.End, piece);
                trace.Append(piece);
            }
        }
        catch
        {
            trace.Dispose();
            throw;
        }
        trace.EndAt(end);
        return trace;
    }

    /// <summary>Takes a whole number of hops.</summary>
    public void Append(ReadOnlySpan<float> samples)
    {
        Span<sbyte> stored = Room(ref _stored, samples.Length);
        Narrow(MemoryMarshal.Cast<float, Vector<float>>(samples), MemoryMarshal.Cast<sbyte, Vector<sbyte>>(stored));
        try
        {
            RandomAccess.Write(_file, MemoryMarshal.AsBytes(stored), End - _first);
        }
        catch (IOException error)
        {
            throw NoRoom(error);
        }
        End += samples.Length;
        Energy += TensorPrimitives.SumOfSquares(samples);
    }

    /// <summary>Drops the silence that was appended to fill the last block.</summary>
    public void EndAt(long end) => End = Math.Min(End, end);

    /// <summary>Gives the samples as they are stored, <see cref="Scale"/> times too large.</summary>
    public void Read(long position, Span<sbyte> stored)
    {
        _cancellation.ThrowIfCancellationRequested();
        int from = (int)Math.Clamp(_first - position, 0, stored.Length);
        int to = (int)Math.Clamp(End - position, from, stored.Length);
        stored[..from].Clear();
        stored[to..].Clear();
        if (from < to)
            RandomAccess.Read(_file, MemoryMarshal.AsBytes(stored[from..to]), position + from - _first);
    }

    public void Read(long position, Span<float> samples)
    {
        Span<sbyte> stored = Room(ref _stored, samples.Length);
        Read(position, stored);
        Widen(stored, samples);
    }

    /// <summary>Reads from any point, at any speed.</summary>
    public void Read(double position, double step, Span<float> samples)
    {
        if (step == 1 && double.IsInteger(position))
        {
            Read((long)position, samples);
            return;
        }
        (long first, int count) = Interpolator.Needed(position, step, samples.Length);
        Span<float> input = Room(ref _samples, count);
        Read(first, input);
        Between.Value.Read(input, position, step, samples);
    }

    public void Dispose() => _file.Dispose();

    // TensorPrimitives converts these types one at a time.
    private static void Narrow(ReadOnlySpan<Vector<float>> samples, Span<Vector<sbyte>> stored)
    {
        static Vector<int> Whole(Vector<float> row) => Vector.ConvertToInt32Native(
            Vector.Round(Vector.ClampNative(row * Scale, new(-sbyte.MaxValue), new(sbyte.MaxValue))));
        for (int row = 0; row < stored.Length; row++)
        {
            ReadOnlySpan<Vector<float>> four = samples.Slice(4 * row, 4);
            stored[row] = Vector.Narrow(
                Vector.Narrow(Whole(four[0]), Whole(four[1])), Vector.Narrow(Whole(four[2]), Whole(four[3])));
        }
    }

    private static void Widen(ReadOnlySpan<sbyte> stored, Span<float> samples)
    {
        static Vector<float> Real(Vector<int> row) => Vector.ConvertToSingle(row) * (1 / Scale);
        ReadOnlySpan<Vector<sbyte>> rows = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(stored);
        Span<Vector<float>> widened = MemoryMarshal.Cast<float, Vector<float>>(samples);
        for (int row = 0; row < rows.Length; row++)
        {
            Span<Vector<float>> four = widened.Slice(4 * row, 4);
            Vector.Widen(rows[row], out Vector<short> lower, out Vector<short> upper);
            (four[0], four[1]) = (Real(Vector.WidenLower(lower)), Real(Vector.WidenUpper(lower)));
            (four[2], four[3]) = (Real(Vector.WidenLower(upper)), Real(Vector.WidenUpper(upper)));
        }
        for (int n = rows.Length * Vector<sbyte>.Count; n < stored.Length; n++)
            samples[n] = stored[n] / Scale;
    }

    private static Span<T> Room<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new T[length];
        return buffer.AsSpan(0, length);
    }

    private static InputException NoRoom(Exception error) => new(
        $"{Path.GetTempPath()}: lining the stems up with the master needs a temporary file there. {error.Message}",
        error);
}
