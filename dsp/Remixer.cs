using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Remix;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp;

/// <summary>
/// A decoder's mixer. Its controls act on the next sample that <see cref="Decoder.Process"/> puts out.
/// </summary>
/// <remarks>
/// The objects do not add up to the mix exactly. So the output is as much of the mix itself as every object keeps,
/// plus the objects' changes from that: at neutral settings it is the mix bit for bit, a solo is that object alone,
/// and nothing jumps in between.
/// </remarks>
public sealed class Remixer
{
    /// <summary>A gain of this or less is silence.</summary>
    public const double OffDb = -60;

    /// <summary>The greatest gain.</summary>
    public const double MaxGainDb = 12;

    private readonly ObjectStrip[] _strips;
    private readonly float[] _kept = Lanes.NewBins(), _mixGain = Lanes.NewBins(), _outputGains = Lanes.NewBins();
    private readonly float[] _bypassed = Lanes.NewBins();
    private readonly StereoBuffer<float> _change = new(HopSamples + Lanes.Count);
    private readonly double[] _originalPans = new double[MaxObjects];
    private Glide _outputGain, _bypass;
    private ObjectSet _muted, _soloed, _present, _placed;

    internal Remixer(int sampleRate)
    {
        _strips = [.. Enumerable.Range(0, MaxObjects).Select(_ => new ObjectStrip(sampleRate))];
        _outputGain = Glide.Gain(sampleRate);
        _bypass = Glide.Plain(sampleRate, 1, 0);
    }

    /// <summary>Moves an object's gain in a straight line over so many samples. A step is smoothed.</summary>
    public void SetGain(int index, double decibels, int rampSamples = 0) =>
        _strips[index].Gain.MoveTo(Within(decibels, OffDb, MaxGainDb), rampSamples);

    /// <summary>Moves an object towards the left (-1) or the right (1). At 0 it is where it was mixed.</summary>
    public void SetPan(int index, double pan, int rampSamples = 0) =>
        _strips[index].Pan.MoveTo(Within(pan, -1, 1), rampSamples);

    /// <summary>Silences an object, soloed or not.</summary>
    public void SetMute(int index, bool on) => Switch(ref _muted, index, on);

    /// <summary>While any object is soloed, the others are silent.</summary>
    public void SetSolo(int index, bool on) => Switch(ref _soloed, index, on);

    /// <summary>Moves the gain of the whole remix.</summary>
    public void SetOutputGain(double decibels, int rampSamples = 0) =>
        _outputGain.MoveTo(Within(decibels, OffDb, MaxGainDb), rampSamples);

    /// <summary>Fades to the original mix, with the same delay.</summary>
    public void SetBypass(bool on) => _bypass.MoveTo(on ? 1 : 0);

    /// <summary>Brings every control to its target at once.</summary>
    public void Snap()
    {
        foreach (ObjectStrip strip in _strips)
            strip.Snap();
        _outputGain.Snap();
        _bypass.Snap();
    }

    internal double OriginalPan(int index) => _originalPans[index];

    /// <summary>Forgets where the objects were mixed: the next description places them without a glide.</summary>
    internal void Unplace() => _placed = default;

    internal void Place(FrameDescription frame, bool isSwapped)
    {
        _present = frame.Present;
        foreach (int index in frame.Sounding)
        {
            int home = PanLaw.Home(frame.Objects[index].HomeDegrees, isSwapped);
            _originalPans[index] = PanLaw.Position(home);
            _strips[index].HomeDegrees.MoveTo(PanLaw.Unwrapped(home));
            if (!_placed.Contains(index))
                _strips[index].HomeDegrees.Snap();
        }
        _placed |= frame.Sounding;
    }

    /// <summary>Turns up to a hop of the mix into the remix, in place.</summary>
    internal void Apply(ObjectBlock block, Span<double> left, Span<double> right)
    {
        int count = left.Length;
        foreach (ObjectStrip strip in _strips)
            strip.Advance(count);
        _outputGain.Fill(_outputGains.AsSpan(0, count));
        _bypass.Fill(_bypassed.AsSpan(0, count));
        for (int n = 0; n < count; n += Lanes.Count)
            WeighMix(block, n);
        foreach (int index in block.Audible)
            _strips[index].AddChange(block.Objects[index], _kept, _change, count);
        Combine(_change.Left, left);
        Combine(_change.Right, right);
    }

    private static double Within(double value, double least, double most) =>
        double.IsNaN(value) ? 0 : Math.Clamp(value, least, most);

    // Adding a zero would turn -0 into 0, which is not bit for bit. Taking 0 away does not.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(Vector256<double> gains, Vector256<double> added, Span<double> mix) =>
        (Vector256.Create<double>(mix) * gains - (Vector256<double>.Zero - added)).CopyTo(mix);

    private void Switch(ref ObjectSet set, int index, bool on)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)MaxObjects, nameof(index));
        set = on ? set.With(index) : set.Without(index);
        foreach (int each in ObjectSet.All)
        {
            bool isHeard = !_muted.Contains(each) && (_soloed.Count == 0 || _soloed.Contains(each));
            _strips[each].Heard.MoveTo(isHeard ? 1 : 0);
        }
    }

    private void WeighMix(ObjectBlock block, int n)
    {
        Floats kept = Vector256.Create(float.MaxValue), quietest = Floats.One, one = Floats.One;
        foreach (int index in _present.Count > 0 ? _present : ObjectSet.All)
        {
            kept = Vector256.MinNative(kept, _strips[index].Staying(n));
            quietest = Vector256.MinNative(quietest, _strips[index].Levels.At(n));
        }

        // While a separation is awaited, the mix plays no louder than its quietest object should.
        Floats output = _outputGains.At(n), waiting = one + block.Expected.At(n) * (quietest * output - one);
        Floats separated = block.Separated.At(n), remixed = kept * output;
        Floats gain = Vector256.ConditionalSelect(
            Vector256.Equals(separated, one), remixed, waiting + separated * (remixed - waiting));
        _kept.Put(n, kept);
        _mixGain.Put(n, gain + _bypassed.At(n) * (one - gain));
        _outputGains.Put(n, output * (one - _bypassed.At(n)));
        _change.Left.Put(n, default);
        _change.Right.Put(n, default);
    }

    private void Combine(float[] change, Span<double> mix)
    {
        int n = 0;
        for (; n + Lanes.Count <= mix.Length; n += Lanes.Count)
        {
            Floats gains = Vector256.ConditionalSelect(
                Vector256.Equals(_bypassed.At(n), Floats.One), Floats.One, _mixGain.At(n));
            Floats added = change.At(n) * _outputGains.At(n);
            Combine(Vector256.WidenLower(gains), Vector256.WidenLower(added), mix[n..]);
            Combine(Vector256.WidenUpper(gains), Vector256.WidenUpper(added), mix[(n + Lanes.Count / 2)..]);
        }
        for (; n < mix.Length; n++)
            mix[n] = (_bypassed[n] == 1 ? mix[n] : mix[n] * _mixGain[n]) - (0 - change[n] * _outputGains[n]);
    }
}
