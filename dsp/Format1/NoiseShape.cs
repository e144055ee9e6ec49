using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Format1;

/// <summary>An object's quantiser step in one band, before the frame's scale.</summary>
internal readonly record struct ObjectStep(int Index, double Size);

/// <summary>
/// Every object's quantiser step in every band of one frame. A step's noise goes with its square, so noise that follows
/// the threshold M to the power s, from 0 (white) to 1, takes steps in proportion to M^(s/2).
/// </summary>
internal sealed class NoiseShape(Resolution[] ladder)
{
    private readonly MaskingModel[] _masking = [.. ladder.Select(resolution => new MaskingModel(resolution.Bands))];
    private readonly double[] _threshold = new double[BandLayout.MaxBands];
    private readonly ObjectStep[] _steps = new ObjectStep[BandLayout.MaxBands * Format.MaxObjects];
    private readonly int[] _counts = new int[BandLayout.MaxBands];

    /// <summary>The objects that sound in a band, finest first: the order in which they are coded.</summary>
    public ReadOnlySpan<ObjectStep> this[int band] => _steps.AsSpan(band * Format.MaxObjects, _counts[band]);

    public void Build(FrameDescription frame, ResidualSettings settings)
    {
        Array.Clear(_counts);
        double exponent = 0.5 * settings.Shaping / FullShaping;
        foreach (int index in frame.Sounding)
        {
            ObjectDescription one = frame.Objects[index];
            _masking[frame.Resolution.Index].Threshold(one, _threshold);
            double octaves = (double)(UnitFineness - settings.Fineness[index]) / FinenessPerOctave;

            // In short loops of their own, the processor works on several bands' series at once.
            Span<double> sizes = _threshold.AsSpan(0, frame.Resolution.Bands.Count);
            foreach (ref double size in sizes)
                size = Exact.Log2(size);
            foreach (ref double size in sizes)
                size = Exact.Exp2(octaves + exponent * size);
            for (int band = 0; band < sizes.Length; band++)
            {
                if (one.Levels[band] > 0)
                    Insert(band, new ObjectStep(index, sizes[band]));
            }
        }
    }

    private void Insert(int band, ObjectStep step)
    {
        Span<ObjectStep> steps = _steps.AsSpan(band * Format.MaxObjects, ++_counts[band]);
        int place = steps.Length - 1;
        for (; place > 0 && steps[place - 1].Size > step.Size; place--)
            steps[place] = steps[place - 1];
        steps[place] = step;
    }
}
