using Ussr.Dsp.Format1;
using Ussr.Dsp.Residual;
using Ussr.Dsp.Watermark;
using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Frames;

/// <summary>
/// Rate control: finds the finest residual that fits a frame's budget. It always holds a frame that fits, at first
/// the description alone, and each <see cref="Improve"/> is one bounded trial, so the work can be spread over time.
/// </summary>
internal sealed class FramePacker(int sampleRate, Resolution[] ladder)
{
    public const int MaxTrials = 4;

    /// <summary>
    /// The share of the budget that is near enough. What is left over becomes less noise, or is saved.
    /// </summary>
    private const double FullEnough = 0.94;

    /// <summary>
    /// The shares of the budget that trials aim at. The last must not miss, or the frame would have no residual.
    /// </summary>
    private const double UsualAim = 0.975, LastAim = 0.7;

    /// <summary>
    /// The residual's settings take 14 bits for the frame and 8 for each object without an attack.
    /// </summary>
    private const int SettingsBytes = 2, SettingsBytesPerObject = 1;

    /// <summary>In less room than this, a residual mends nothing that can be heard.</summary>
    private const int LeastResidualBytes = 8;

    /// <summary>The first guess at the coarseness, before any frame has shown it.</summary>
    private const int FirstGuess = UnitCoarseness - 4 * CoarsenessPerOctave;

    private readonly RateModel _rates = new();
    private readonly QualityControl _quality = new(sampleRate, ladder);
    private readonly BlindSpots _blindSpots = new();
    private readonly ResidualWriter _residualWriter = new();
    private readonly DepthTrimmer _trimmer = new();
    private readonly CoderStorage _storage = new();
    private FramePlan? _plan;
    private int _maxBytes, _headerBytes, _finest, _trialsLeft, _likely;

    public void Reset()
    {
        _rates.Reset();
        _quality.Reset();
        _plan = null;
        _trialsLeft = 0;
        _likely = FirstGuess;
    }

    public void Begin(FramePlan plan, int maxBytes, int finestCoarseness, QualityTarget quality = default)
    {
        _quality.Begin(plan, quality);
        _plan = plan;
        _finest = finestCoarseness;
        _trialsLeft = 0;
        _maxBytes = Math.Min(maxBytes, CoderStorage.MaxBytes);
        if (!plan.Fits)
            return;
        var writer = new RangeWriter(_storage);
        plan.Header.Code(ref writer);
        if (writer.Bytes > _maxBytes)
            return;
        plan.Keep(ref writer, coarseness: null);
        _headerBytes = plan.Payload.Length + SettingsBytes + SettingsBytesPerObject * plan.Model.Sounding.Count;
        if (!plan.WantsResidual || _maxBytes - _headerBytes < LeastResidualBytes)
            return;
        _trialsLeft = MaxTrials;
        _finest = _quality.Choose(plan, finestCoarseness, _likely);
        Survey(plan);
        if (_blindSpots.Mend(plan, Fit(UsualAim)))
            Survey(plan);
    }

    /// <summary>Has a watermark give up what is not worth its noise, and packs into what is left.</summary>
    public void FitInto(DepthMap depths)
    {
        if (_trialsLeft == 0 || _plan is null)
            return;
        int leastBytes = _headerBytes + Math.Max((_maxBytes - _headerBytes) / 2, LeastResidualBytes);
        _trimmer.Trim(depths, _plan, Fit(UsualAim), leastBytes);
        _maxBytes = Math.Min(_maxBytes, depths.PayloadBytes);
    }

    /// <summary>Makes one more trial, if one is called for.</summary>
    public void Improve()
    {
        if (_trialsLeft == 0 || _plan is null)
            return;
        double aim = --_trialsLeft == 0 && _plan.Coarseness is null ? LastAim : UsualAim;
        int coarseness = Fit(aim);
        if (_rates.IsBlindAt(coarseness))
        {
            _rates.Survey(_plan.Model, _plan.Shape, coarseness);
            coarseness = Fit(aim);
        }
        if (coarseness >= _plan.Coarseness)
        {
            _trialsLeft = 0;
            return;
        }
        RangeWriter writer = Write(_plan, coarseness);
        _rates.Correct(coarseness, 8 * Math.Max(writer.Bytes - _headerBytes, 0));
        if (writer.Bytes > _maxBytes)
        {
            _finest = Math.Min(coarseness + 1, MaxCoarseness);
            return;
        }
        _plan.Keep(ref writer, coarseness);
        _likely = coarseness;
        if (_plan.Payload.Length >= FullEnough * _maxBytes)
            _trialsLeft = 0;
    }

    /// <summary>Call it after the last trial.</summary>
    public void End()
    {
        if (_plan is not null)
            _quality.End(_plan);
    }

    /// <summary>What the frame that was last packed with a residual would have taken at another coarseness.</summary>
    public double BytesAt(int coarseness) => _headerBytes + _rates.CorrectedBits(coarseness) / 8;

    private void Survey(FramePlan plan)
    {
        plan.BuildShape();
        _rates.Survey(plan.Model, plan.Shape, _likely);
    }

    private int Fit(double aim) => Math.Max(_rates.Fit(8 * aim * (_maxBytes - _headerBytes)), _finest);

    private RangeWriter Write(FramePlan plan, int coarseness)
    {
        var writer = new RangeWriter(_storage);
        plan.Header.HasResidual = true;
        plan.Header.Residual.Coarseness = coarseness;
        plan.Header.Code(ref writer);
        _residualWriter.Write(ref writer, plan.Model, plan.Shape, plan.Header.Residual.StepScale, plan.Residuals);
        return writer;
    }
}
