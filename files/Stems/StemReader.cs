using System.Numerics.Tensors;

namespace Ussr.Files.Stems;

/// <summary>Streams a stem in stereo, as it sits in the mix. A mono stem keeps its power wherever it is put.</summary>
public sealed class StemReader : IDisposable
{
    private readonly List<RecordingReader> _recordings = [];
    private readonly List<StemReader> _members = [];
    private readonly double _pan;
    private double[] _left = [], _right = [];

    /// <summary>Opens the stem's files, to be read at a rate.</summary>
    public StemReader(Stem stem, int sampleRate)
    {
        _pan = stem.Pan;
        try
        {
            foreach (Recording recording in stem.Recordings)
                _recordings.Add(new RecordingReader(recording, sampleRate));
            foreach (Stem member in stem.Members)
                _members.Add(new StemReader(member, sampleRate));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Flaws found so far that did not stop the reading.</summary>
    public IEnumerable<string> Warnings =>
        _recordings.Select(file => file.Warning).OfType<string>().Concat(_members.SelectMany(stem => stem.Warnings));

    /// <summary>Where each of its files ends, once it has been read through.</summary>
    public IEnumerable<StemEnd> Ends =>
        _recordings.Select(file => file.End).Concat(_members.SelectMany(stem => stem.Ends));

    private (double Left, double Right) Direction => (double.SinPi((1 - _pan) / 4), double.SinPi((1 + _pan) / 4));

    /// <summary>Fills both channels, with silence past the end, and returns the count before the end.</summary>
    public int Read(Span<double> left, Span<double> right)
    {
        RecordingReader? only = _recordings is [{ Recording.Side: Side.Both } one] ? one : null;
        int count = only is null ? ReadSum(left, right[..left.Length]) : only.Read(left, right);
        if (only is { Recording.Format.Channels: 1 })
            PanMono(left[..count], right[..count]);
        else if (_pan != 0)
            PanStereo(left[..count], right[..count]);
        return count;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _recordings.ForEach(recording => recording.Dispose());
        _members.ForEach(member => member.Dispose());
    }

    private int ReadSum(Span<double> left, Span<double> right)
    {
        if (_left.Length < left.Length)
            (_left, _right) = (new double[left.Length], new double[left.Length]);
        Span<double> partLeft = _left.AsSpan(0, left.Length), partRight = _right.AsSpan(0, left.Length);
        left.Clear();
        right.Clear();
        int count = 0;
        foreach (RecordingReader half in _recordings)
        {
            count = Math.Max(count, half.Read(partLeft, partRight));
            partLeft.CopyTo(half.Recording.Side == Side.Left ? left : right);
        }
        foreach (StemReader member in _members)
        {
            count = Math.Max(count, member.Read(partLeft, partRight));
            TensorPrimitives.Add(left, partLeft, left);
            TensorPrimitives.Add(right, partRight, right);
        }
        return count;
    }

    private void PanMono(Span<double> left, Span<double> right)
    {
        TensorPrimitives.Multiply(left, Direction.Left, left);
        TensorPrimitives.Multiply(right, Direction.Right, right);
    }

    // The middle is panned as a mono stem is. The width turns with it and closes, leaving one channel at the ends.
    private void PanStereo(Span<double> left, Span<double> right)
    {
        (double toLeft, double toRight) = Direction;
        double midScale = Math.Sqrt(0.5), sideScale = midScale * double.CosPi(_pan / 2);
        for (int i = 0; i < left.Length; i++)
        {
            double mid = midScale * (left[i] + right[i]), side = sideScale * (left[i] - right[i]);
            (left[i], right[i]) = (toLeft * mid + toRight * side, toRight * mid - toLeft * side);
        }
    }
}
