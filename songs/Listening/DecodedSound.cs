using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs.Decode;
using Ussr.Songs.Preview;

namespace Ussr.Songs.Listening;

/// <summary>
/// A released song as a listener remixes it. From its start, it gives what <see cref="Mix.Remix"/> writes.
/// </summary>
internal sealed class DecodedSound : ISound
{
    /// <summary>The most that is read at once.</summary>
    public const int BlockSamples = Format.HopSamples / 2;

    /// <summary>A sample lies in two frames, and the first of them starts up to this much earlier.</summary>
    private const int RunUpSamples = Format.FrameSamples;

    private readonly Spool _mix;
    private readonly double[] _left = new double[BlockSamples], _right = new double[BlockSamples];
    private long _position;
    private bool _isInPlace;

    public DecodedSound(Mix given, Work work)
    {
        var file = MixFile.Open(given, work);
        MixScan scan = MixScan.OfOpening(file);
        Song = scan.Sections[0];
        Decoder = Decoder.ForFile(file.SampleRate, file.SongSampleRate, workers: null);
        Decoder.Sidecar = file.Sidecar;
        scan.Restore(Decoder);
        _mix = Spool.Of(new AudioInput(given.Path), work.Cancellation);

        // So that the objects' places are known before anything is played.
        double middle = Waveform.Seconds / 2;
        LevelOf(Format.RestIndex, middle, middle + 1);
        Position = 0;
    }

    /// <summary>The names and notes of the file's first song.</summary>
    public Section Song { get; }

    /// <summary>For its remix and its status.</summary>
    public Decoder Decoder { get; }

    /// <summary>The objects in what was last read, before gain and pan.</summary>
    public BusBlock Objects { get; } = new(Format.MaxObjects, BlockSamples);

    public Waveform Waveform => _mix.Waveform;

    public int SampleRate => _mix.SampleRate;

    public long Length => _mix.Length;

    public long Position
    {
        get => _position;
        set => (_position, _isInPlace) = (value, _isInPlace && value == _position);
    }

    public int Read(Span<double> left, Span<double> right)
    {
        if (!_isInPlace)
            RunUp();
        Decode(left, right, Objects);
        int count = (int)Math.Clamp(Length - _position, 0, left.Length);
        _position += count;
        _isInPlace = count == left.Length;
        return count;
    }

    /// <summary>An object's RMS level between two times. It moves <see cref="Position"/>.</summary>
    public double LevelOf(int index, double startSeconds, double endSeconds)
    {
        Position = (long)(startSeconds * SampleRate);
        double energy = 0, samples = 0;
        for (int count; Position < endSeconds * SampleRate && (count = Read(_left, _right)) > 0; samples += 2 * count)
        {
            for (int i = 0; i < count; i++)
                energy += Math.Pow(Objects.Left(index)[i], 2) + Math.Pow(Objects.Right(index)[i], 2);
        }
        return Math.Sqrt(energy / Math.Max(samples, 1));
    }

    public void Dispose() => _mix.Dispose();

    private void RunUp()
    {
        _mix.Position = Math.Max(0, _position - RunUpSamples);
        Decoder.Reset(_mix.Position);
        for (long due = _position - _mix.Position + Decoder.DelaySamples; due > 0; due -= BlockSamples)
        {
            int count = (int)Math.Min(due, BlockSamples);
            Decode(_left.AsSpan(0, count), _right.AsSpan(0, count), objects: null);
        }
    }

    private void Decode(Span<double> left, Span<double> right, BusBlock? objects)
    {
        _mix.Read(left, right);
        Decoder.Process(left, right, objects);
    }
}
