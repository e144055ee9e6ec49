using System.Numerics.Tensors;
using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using Ussr.Dsp.Watermark;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Monitoring;

/// <summary>Keeps an encoder's figures. Nothing here affects the stream.</summary>
internal sealed class EncoderMeter(int sampleRate)
{
    /// <summary>Quality is estimated on one frame in so many: a meter needs no more.</summary>
    private const int FramesPerEstimate = 4;

    private const double Silence = 1e-9;

    private readonly double _memory = RunningMean.Memory(1, sampleRate);
    private readonly double _estimateMemory = RunningMean.Memory(1.0 / FramesPerEstimate, sampleRate);
    private readonly Posterior _posterior = new();
    private readonly RunningMean[] _signal = new RunningMean[MaxObjects], _error = new RunningMean[MaxObjects];
    private readonly RunningMean[] _powers = new RunningMean[MaxObjects], _matchErrors = new RunningMean[MaxObjects];
    private readonly double[] _frameSignal = new double[MaxObjects], _frameError = new double[MaxObjects];
    private readonly ObjectTally[] _tallies = new ObjectTally[MaxObjects];
    private RunningMean _capacityBytes, _usedBytes, _mixPower, _restPower, _noisePower, _empty;
    private long _frames, _descriptionOnly, _emptyFrames;
    private int _sinceEstimate;

    public EncoderStatus Status => new()
    {
        Frames = _frames,
        FramesDescriptionOnly = _descriptionOnly,
        FramesEmpty = _emptyFrames,
        CapacityKbps = Kbps(_capacityBytes.Value, sampleRate),
        UsedKbps = Kbps(_usedBytes.Value, sampleRate),
        MixToWatermarkDb = -Decibels(_noisePower.Value, _mixPower.Value),
        RestToMixDb = Decibels(_restPower.Value, _mixPower.Value),
        EmptyShare = _empty.Value,
    };

    public double QualityDb(int index) =>
        _signal[index].Value > Silence ? Math.Min(-Decibels(ErrorShare(index), 1), 99) : double.NaN;

    /// <summary>The other objects make up the mix without it, so its own error is what muting leaves behind.</summary>
    public double MutedDb(int index)
    {
        double others = 0;
        for (int other = 0; other < MaxObjects; other++)
            others += other == index ? 0 : _powers[other].Value;
        return _signal[index].Value > Silence && others > Silence
            ? Math.Max(Decibels(ErrorShare(index) * _powers[index].Value, others), -99)
            : double.NaN;
    }

    /// <summary>An object's sums since the last call.</summary>
    public ObjectTally TakeTally(int index)
    {
        ObjectTally tally = _tallies[index];
        _tallies[index] = default;
        return tally;
    }

    public void Reset()
    {
        _capacityBytes = _usedBytes = _mixPower = _restPower = _noisePower = _empty = default;
        _frames = _descriptionOnly = _emptyFrames = 0;
        Array.Clear(_signal);
        Array.Clear(_error);
        Array.Clear(_powers);
        Array.Clear(_matchErrors);
    }

    /// <summary>Takes the newest scene and the frame just delivered.</summary>
    /// <param name="hop">The newest hop.</param>
    /// <param name="capacityBytes">What the watermark had room for, before it gave back what was not needed.</param>
    /// <param name="marker">What marked the frame.</param>
    public void Measure(EncoderHop hop, int capacityBytes, Watermarker marker)
    {
        EncoderHop due = hop.Due;
        FramePlan plan = hop.Delivered;
        Hear(hop.Scene, marker.Noise);
        Estimate(plan, marker.Change);
        if (due.Start < 0 || Quiet.IsSilentOrEnding(due.TamedMix))
            return;
        if (hop.ForWatermark.IsWanted)
            Count(plan, capacityBytes, plan.Payload.Length + Envelope.OverheadBytes);
        else
            Count(plan, due.AllowanceBytes, due.RecordBytes);
    }

    private void Hear(Scene scene, StereoBuffer<double> watermark)
    {
        _mixPower.Add(scene.Mix.Power, _memory);
        _restPower.Add(scene.Powers[RestIndex], _memory);
        _noisePower.Add(Energy(watermark, 0, HopSamples) / HopSamples, _memory);
        for (int index = 0; index < MaxObjects; index++)
        {
            _powers[index].Add(scene.Powers[index], _memory);
            _matchErrors[index].Add(scene.MatchErrors[index], _memory);
            _tallies[index] += new ObjectTally { Power = scene.Powers[index], MatchError = scene.MatchErrors[index] };
        }
    }

    private void Count(FramePlan plan, double capacityBytes, int usedBytes)
    {
        bool isEmpty = plan.Payload.IsEmpty;
        _frames++;
        _emptyFrames += isEmpty ? 1 : 0;
        _descriptionOnly += !isEmpty && plan.WantsResidual && plan.Coarseness is null ? 1 : 0;
        _empty.Add(isEmpty ? 1 : 0, _memory);
        _capacityBytes.Add(capacityBytes, _memory);
        _usedBytes.Add(isEmpty ? 0 : usedBytes, _memory);
    }

    /// <summary>
    /// Estimates each object's error: what stays unknown of it, and the watermark that its beam lets in.
    /// </summary>
    private void Estimate(FramePlan plan, StereoBuffer<double> watermarkMdct)
    {
        _sinceEstimate = (_sinceEstimate + 1) % FramesPerEstimate;
        if (_sinceEstimate != 0 || !plan.IsWanted)
            return;
        Array.Clear(_frameSignal);
        Array.Clear(_frameError);
        for (int band = 0; band < plan.Model.Bands.Count; band++)
            EstimateBand(plan, band, watermarkMdct);
        for (int index = 0; index < MaxObjects; index++)
        {
            _signal[index].Add(_frameSignal[index] / HopSamples, _estimateMemory);
            _error[index].Add(_frameError[index] / HopSamples, _estimateMemory);
            _tallies[index] += new ObjectTally { Coded = _frameSignal[index], CodingError = _frameError[index] };
        }
    }

    private static double Decibels(double power, double reference) =>
        power > 0 && reference > 0 ? 10 * Math.Log10(power / reference) : double.NegativeInfinity;

    private static double Energy(StereoBuffer<double> values, int start, int count) =>
        TensorPrimitives.SumOfSquares<double>(values.Left.AsSpan(start, count))
        + TensorPrimitives.SumOfSquares<double>(values.Right.AsSpan(start, count));

    private double ErrorShare(int index) => new ObjectTally(
        _signal[index].Value, _error[index].Value, _powers[index].Value, _matchErrors[index].Value).ErrorShare;

    private void EstimateBand(FramePlan plan, int band, StereoBuffer<double> watermarkMdct)
    {
        int width = plan.Model.Bands.Width(band);
        double noise = Energy(watermarkMdct, plan.Model.Bands.Start(band), width) / 2;
        int? coarseness = plan.Coarseness;
        if (coarseness is int used)
            _posterior.Plan(plan.Model, band, plan.Shape[band], ResidualSettings.StepScaleAt(used));
        foreach (int index in plan.Model.Sounding)
        {
            double power = plan.Model[band, index].Power;
            double unknown = plan.Payload.IsEmpty ? power : power - plan.Beams.RecoveredPower(band, index);
            if (coarseness is not null && power > 0)
                _posterior.Share(index, out unknown);
            _frameSignal[index] += power * width;
            _frameError[index] += Math.Max(unknown, 0) * width + noise * plan.Beams[band, index].NoiseGain;
        }
    }
}
