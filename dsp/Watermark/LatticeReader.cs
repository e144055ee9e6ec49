using Ussr.Dsp.Decoding;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Format1.WatermarkFormat;

namespace Ussr.Dsp.Watermark;

/// <summary>What has been done to a marked file, as far as it stays the same from frame to frame.</summary>
internal readonly record struct LatticeHabit(WatermarkFormat Format, Rounding Rounding, bool IsSwapped);

/// <summary>
/// Reads what <see cref="WatermarkWriter"/> wrote in one frame. The kind of watermark, the gain, the writer's rounding
/// and the order of the channels are unknown: what served last time is tried first, and the check sum decides.
/// </summary>
internal sealed class LatticeReader(int sampleRate)
{
    /// <summary>How far off a gain read from the pilots alone may be.</summary>
    private const double PilotTolerance = 0.05;

    /// <summary>In lattice points, squared. Unmarked bins have 1/12, and readable ones under 1/100.</summary>
    private const double MostMapMisfit = 0.04;

    /// <summary>
    /// When every rounding has failed so often in a row, the audio is likely just damaged. Trying them all takes twice
    /// as long as decoding, so from then on they take turns.
    /// </summary>
    private const int PatientSearches = 8;

    private readonly RoundedFrame _frame = new();
    private readonly Envelope _envelope = new(sampleRate);
    private readonly StereoBuffer<double> _coefficients = new(HopSamples), _marked = new(HopSamples);
    private double _lastGain = 1;
    private long _vainSearches;

    /// <summary>What served for the last frame that was read.</summary>
    public LatticeHabit Habit { get; private set; } = new(Bits24, Rounding.Nearest, IsSwapped: false);

    private static Reception Damaged => new(FrameFault.Damaged);

    public Reception Read(History<double> mix, long start)
    {
        _frame.Load(mix, start);
        if (PilotHeight() is not double height)
            return Damaged;
        Reception reception = Read(Habit.Format, height);
        return reception.Fault == FrameFault.Damaged
            ? Read(Habit.Format == Bits24 ? Bits16 : Bits24, height)
            : reception;
    }

    /// <summary>
    /// Makes only the first try that a reader with some habit would, which needs no earlier frame. If that succeeds,
    /// that reader may <see cref="Adopt"/> the result.
    /// </summary>
    public Reception ReadByHabit(History<double> mix, long start, LatticeHabit habit)
    {
        Habit = habit;
        _lastGain = 1;
        _frame.Load(mix, start);
        return PilotHeight() is double height
            ? Read(habit.Format, height / habit.Format.PilotHeight, habit.Rounding)
            : Damaged;
    }

    /// <summary>Takes it that a frame has been read with the habit's format and rounding.</summary>
    public void Adopt(Reception reception)
    {
        Habit = Habit with { IsSwapped = reception.IsSwapped };
        _lastGain = Math.Abs(reception.Gain);
        _vainSearches = 0;
    }

    private static bool IsNear(double gain, double other) => Math.Abs(Math.Abs(gain / other) - 1) < PilotTolerance;

    private double? PilotHeight()
    {
        double along = 0, energy = 0;
        for (int i = 0; i < PilotBins.Length; i++)
        {
            double side = (_frame.Heard.Left[PilotBins[i]] - _frame.Heard.Right[PilotBins[i]]) / Math.Sqrt(2);
            along += side * PilotSigns[i];
            energy += side * side;
        }
        return along * along > PilotSearch.LeastMatch * PilotBins.Length * energy ? along / PilotBins.Length : null;
    }

    private Reception Read(WatermarkFormat format, double pilotHeight)
    {
        double roughGain = pilotHeight / format.PilotHeight;
        Reception reception = Read(format, roughGain, Habit.Rounding);
        if (reception.Fault != FrameFault.Damaged)
            return reception;

        // Rounding spoils the lowest bins. If the map in the highest is unreadable too, the cause is another.
        double gain = FitGain(format, roughGain, firstBin: RoundedFrame.OffsetBins);
        if (!(MapMisfit(format, gain) < MostMapMisfit))
            return Damaged;
        ReadOnlySpan<Rounding> roundings =
        [
            Rounding.Nearest, Rounding.Down, Rounding.TowardZero, Rounding.Rescaled, Rounding.RescaledTowardZero,
            _frame.FitOffset(format, gain),
        ];
        long turn = _vainSearches++ - PatientSearches;
        for (int i = 0; i < roundings.Length && reception.Fault == FrameFault.Damaged; i++)
        {
            if (roundings[i] != Habit.Rounding && (turn < 0 || turn % roundings.Length == i))
                reception = Read(format, roughGain, roundings[i]);
        }
        return reception;
    }

    private Reception Read(WatermarkFormat format, double roughGain, Rounding rounding)
    {
        _frame.Undo(rounding, format, _coefficients);
        Reception reception = IsNear(roughGain, 1)
            ? OpenEitherWay(format, Math.CopySign(1, roughGain))
            : Damaged;
        if (reception.Fault == FrameFault.Damaged)
        {
            double gain = FitGain(format, roughGain, firstBin: 0);
            reception = IsNear(gain, roughGain) ? OpenEitherWay(format, gain) : Damaged;
        }

        // Where a few bass notes tower over all other bins, the fit cannot climb to them.
        if (reception.Fault == FrameFault.Damaged && _lastGain != 1 && IsNear(roughGain, _lastGain))
            reception = OpenEitherWay(format, Math.CopySign(_lastGain, roughGain));

        // An empty frame has no check sum, and a sparse 24-bit frame looks like an empty 16-bit one turned down.
        if (reception.Fault == FrameFault.Empty && format == Bits16 && !IsNear(roughGain, 1))
            return Habit.Format == Bits16 && IsNear(roughGain, _lastGain) ? reception : Damaged;
        if (reception.Fault == FrameFault.None)
        {
            Habit = Habit with { Format = format, Rounding = rounding };
            Adopt(reception);
        }
        return reception;
    }

    /// <summary>At 16 bits only the bins that carry data are on the lattice, so the map has to be read first.</summary>
    private double FitGain(WatermarkFormat format, double roughGain, int firstBin)
    {
        if (format.FillsLattice)
            return LatticeGain.Refine(_coefficients, firstBin, format, roughGain);
        _marked.Clear();
        KeepMarked(0, format.MapBins);
        KeepMarked(1, format.MapBins);
        double mapGain = LatticeGain.Refine(_marked, format.MapBins[0], format, roughGain);
        Span<int> depths = stackalloc int[Bands];
        for (int channel = 0; channel < 2; channel++)
        {
            Lattice.ReadMap(format, _coefficients[channel], mapGain, depths);
            for (int band = 0; band < Bands; band++)
                KeepMarked(channel, depths[band] > 0 ? format.PayloadBins[band] : []);
        }
        return LatticeGain.Refine(_marked, firstBin, format, roughGain);
    }

    private void KeepMarked(int channel, int[] bins)
    {
        double[] from = _coefficients[channel], to = _marked[channel];
        foreach (int bin in bins)
            to[bin] = from[bin];
    }

    private double MapMisfit(WatermarkFormat format, double gain)
    {
        double perPoint = 1 / (gain * format.Spacing), misfit = 0;
        foreach (int bin in format.MapBins)
        {
            misfit += LatticeGain.Misfit(_coefficients.Left[bin] * perPoint)
                + LatticeGain.Misfit(_coefficients.Right[bin] * perPoint);
        }
        return misfit / (2 * format.MapBins.Length);
    }

    /// <summary>Swapping the channels turns the pilots over, just as inverting them does.</summary>
    private Reception OpenEitherWay(WatermarkFormat format, double pilotGain)
    {
        if (!(MapMisfit(format, pilotGain) < MostMapMisfit))
            return Damaged;
        bool wasSwapped = Habit.IsSwapped;
        Reception reception = Open(format, wasSwapped ? -pilotGain : pilotGain, wasSwapped);
        return reception.Fault == FrameFault.Damaged
            ? Open(format, wasSwapped ? pilotGain : -pilotGain, !wasSwapped)
            : reception;
    }

    private Reception Open(WatermarkFormat format, double gain, bool isSwapped)
    {
        _envelope.Clear();
        int bitOffset = 0;
        Lattice.Read(format, isSwapped ? _coefficients.Right : _coefficients.Left, gain, _envelope, ref bitOffset);
        Lattice.Read(format, isSwapped ? _coefficients.Left : _coefficients.Right, gain, _envelope, ref bitOffset);
        ReadOnlyMemory<byte> payload = default;
        FrameFault fault = bitOffset == 0 ? FrameFault.Empty : Versions.OfEnvelope(_envelope.Open(out payload));
        return new Reception(fault, payload, gain, format.Source, Envelope.OverheadBytes) { IsSwapped = isSwapped };
    }
}
