using System.Runtime.Intrinsics;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Description;

/// <summary>Measures an object's spectrum and quantises what it finds (the USSR paper's equations 27 to 30).</summary>
internal sealed class Describer(int sampleRate)
{
    /// <summary>What a mono object may have off its axis: the angle's rounding, and dither at 16 bits.</summary>
    private const double MonoShare = 2e-6, MonoNoisePower = 3e-10;

    /// <summary>Above the range of hearing, a band down at the 16-bit floor is described as silent.</summary>
    private const double AudibleHertz = 20_000, HissPower = 1e-9;

    private readonly Covariance[] _bands = new Covariance[BandLayout.MaxBands];
    private readonly HomeTracker[] _homes =
        [.. Enumerable.Range(0, Format.MaxObjects).Select(_ => new HomeTracker(sampleRate))];

    public void Reset()
    {
        foreach (HomeTracker home in _homes)
            home.Reset();
    }

    /// <summary>Follows the objects' places. Call it once for each frame, before describing it.</summary>
    public void Follow(Scene scene)
    {
        foreach (int index in scene.Described)
            _homes[index].Add(Measure(scene, index, 0, Format.HopSamples));
    }

    public void Describe(Scene scene, Resolution resolution, FrameDescription frame)
    {
        frame.Resolution = resolution;
        frame.Present = scene.Present;
        frame.Sounding = default;
        foreach (int index in scene.Described)
        {
            ObjectDescription one = frame.Objects[index];
            one.HomeDegrees = _homes[index].Degrees;
            Describe(scene, index, resolution, one);
            if (one.Levels.AsSpan(0, resolution.Bands.Count).ContainsAnyExcept(0))
                frame.Sounding = frame.Sounding.With(index);
        }
    }

    private void Describe(Scene scene, int index, Resolution resolution, ObjectDescription one)
    {
        BandLayout bands = resolution.Bands;
        Covariance whole = default;
        for (int band = 0; band < bands.Count; band++)
        {
            _bands[band] = Measure(scene, index, bands.Start(band), bands.End(band));
            whole += _bands[band] * ((double)bands.Width(band) / Format.HopSamples);
            bool isHiss = bands.Hertz(bands.Start(band)) > AudibleHertz && _bands[band].Trace < HissPower;
            one.Levels[band] = isHiss ? 0 : Level(_bands[band].Trace, resolution.LevelStep);
        }
        one.MonoAngle = MajorAngle(whole);
        double offAxis = whole.PowerAlong(Angles.Direction(one.MonoAngle).Across);
        one.IsMono = offAxis < MonoShare * whole.Trace + MonoNoisePower;
        for (int group = 0; !one.IsMono && group < resolution.Groups; group++)
        {
            int first = group * resolution.BandsPerGroup;
            DescribeImage(_bands.AsSpan(first, Math.Min(resolution.BandsPerGroup, bands.Count - first)), group, one);
        }
    }

    private static Covariance Measure(Scene scene, int index, int start, int end) =>
        Measure(scene.Objects[index], start, end) + scene.Onsets.Leak(index, start, end);

    private static void DescribeImage(ReadOnlySpan<Covariance> bands, int group, ObjectDescription one)
    {
        // Weighted by amplitude, so that the loudest band of a group does not speak for all of it.
        Covariance pooled = Covariance.Diffuse(1e-30);
        foreach (Covariance band in bands)
            pooled += band * (1 / Math.Sqrt(band.Trace + ObjectDescription.FloorPower));
        double gap = pooled.EigenGap;
        int narrowness = Narrowness((pooled.Trace - gap) / (pooled.Trace + gap));
        int turn = Angles.Turn(one.HomeDegrees * Angles.PerDegree, MajorAngle(pooled));
        one.Narrowness[group] = narrowness;
        one.Turns[group] = (int)Math.Round((double)turn / ObjectDescription.TurnSize(narrowness));
    }

    /// <summary>The angle of the strongest direction, from the left channel towards the right.</summary>
    public static double MajorRadians(Covariance image) => Math.Atan2(2 * image.Cross, image.Left - image.Right) / 2;

    private static int MajorAngle(Covariance image) =>
        Angles.Wrap((int)Math.Round(MajorRadians(image) * Angles.HalfTurn / Math.PI));

    private static int Narrowness(double minorToMajor) => (int)Math.Min(
        Math.Round(-10 * Math.Log10(Math.Max(minorToMajor, 1e-9)) / ObjectDescription.NarrownessStepDb),
        ObjectDescription.MaxNarrowness);

    private static int Level(double power, int step)
    {
        double level = 5 / Exact.Log2Of10 * Exact.Log2(Math.Max(power / ObjectDescription.FloorPower, 1));
        return step * Math.Min((int)(level / step + 0.5), ObjectDescription.MaxLevel / step);
    }

    /// <summary>The covariance of the MDCT coefficients in a run of bins, estimated from the whole STFT.</summary>
    public static Covariance Measure(Spectrum spectrum, int start, int end)
    {
        Floats leftSum = default, rightSum = default, crossSum = default;
        for (int bin = start; bin < end; bin += Lanes.Count)
        {
            ComplexLanes left = spectrum.Left[bin], right = spectrum.Right[bin];
            leftSum += left.Power.First(end - bin);
            rightSum += right.Power.First(end - bin);
            crossSum += (left.Re * right.Re + left.Im * right.Im).First(end - bin);
        }
        return new Covariance(Vector256.Sum(leftSum), Vector256.Sum(rightSum), Vector256.Sum(crossSum))
            * (0.5 / (end - start));
    }
}
