using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Format1.ResidualSettings;

namespace Ussr.Dsp.Residual;

/// <summary>
/// Sets a frame's steps for a <see cref="QualityTarget"/>. The description predicts each object's error at any steps,
/// and an <see cref="ErrorAccount"/> corrects that by what earlier frames really gave.
/// </summary>
internal sealed class QualityControl(int sampleRate, Resolution[] ladder)
{
    /// <summary>Where every object has a figure, the finenesses alone set the steps, and this is their unit.</summary>
    private const int BaseCoarseness = UnitCoarseness - 4 * CoarsenessPerOctave;

    /// <summary>An error grows more slowly than its step's square, since ever more bands get no bits at all.</summary>
    private const double Overreach = 1.4;

    private const int Rounds = 4, MostFinenessPerRound = 8, CoarsenessPrecision = 3;

    /// <summary>24 dB: how much finer than usual a stem is made for a figure that there is no room for.</summary>
    private const int MostFavour = 16;

    /// <summary>
    /// The last of an object's error comes only as the others lose all their bits, which it is not worth.
    /// </summary>
    private const double MostHeldShare = 0.7;

    /// <summary>
    /// A stem this far under the mix is silent but for its hiss. Rest counts as in <see cref="StepPolicy"/>.
    /// </summary>
    private const double FaintShare = 1e-5;

    private readonly ErrorMeter _meter = new(ladder);
    private readonly ErrorAccount[] _accounts = new ErrorAccount[MaxObjects];
    private readonly double[] _powers = new double[MaxObjects], _allowed = new double[MaxObjects];
    private readonly double[] _errors = new double[MaxObjects], _fineness = new double[MaxObjects];
    private readonly int[] _mostFineness = new int[MaxObjects];
    private readonly double _memory = RunningMean.Memory(StepPolicy.MemorySeconds, sampleRate);
    private RunningMean _usualMix;
    private QualityTarget _target;
    private ObjectSet _aimed, _held;

    public void Reset()
    {
        Array.Clear(_accounts);
        _usualMix = default;
        _aimed = _held = default;
    }

    /// <summary>Works out what error each object may have in the next frame.</summary>
    public void Begin(FramePlan plan, QualityTarget target)
    {
        if (target != _target)
            Reset();
        (_target, _aimed, _held) = (target, default, default);
        if (target == default || !plan.Fits || plan.Model.Sounding.Count == 0)
            return;
        double mix = 0;
        foreach (int index in plan.Model.Sounding)
            mix += _powers[index] = ErrorMeter.EnergyOf(plan.Model, index);
        _usualMix.Add(mix, _memory);
        foreach (int index in plan.Model.Sounding)
        {
            if (target.DbOf(index) is not double decibels)
                continue;
            bool isHeld = target.HoldsBack(index);
            double least = isHeld ? 0 : _usualMix.Value * (index == RestIndex ? StepPolicy.RestShare : FaintShare);
            _allowed[index] = _accounts[index].Allow(Math.Max(_powers[index], least), decibels, isHeld, _memory);
            _aimed = _aimed.With(index);
            _held = isHeld ? _held.With(index) : _held;
        }
    }

    /// <summary>
    /// Sets the finenesses, and returns the coarseness under which the frame would be better than asked.
    /// </summary>
    /// <param name="plan">The frame.</param>
    /// <param name="finest">The finest that the delivery wants.</param>
    /// <param name="likely">What the last frame had room for.</param>
    public int Choose(FramePlan plan, int finest, int likely)
    {
        if (_aimed.Count == 0)
            return finest;
        foreach (int index in _aimed)
        {
            int mostHeld = Math.Min(plan.Header.Residual.Fineness[index] + MostFavour, MaxFineness);
            _mostFineness[index] = _held.Contains(index) ? mostHeld : MaxFineness;
        }

        // A stem that is held back gets no bits at first: the mix less the others already tells a listener that much.
        foreach (int index in _held)
            plan.Header.Residual.Fineness[index] = 0;
        if (_target.AllDb is not null)
        {
            Aim(plan, new ObjectSet(_aimed.Bits & ~_held.Bits), BaseCoarseness);
            (finest, likely) = (Math.Max(finest, BaseCoarseness), BaseCoarseness);
        }
        if (_held.Count == 0)
            return finest;
        finest = HoldBack(plan, finest);
        Aim(plan, HeldButTooRough(plan, Math.Max(finest, likely)), Math.Max(finest, likely));
        return finest;
    }

    /// <summary>Books the errors of the frame as it has been packed.</summary>
    public void End(FramePlan plan)
    {
        if (_aimed.Count == 0 || plan.Payload.IsEmpty)
            return;
        _meter.Decode(plan);
        foreach (int index in _aimed)
        {
            // A listener may choose either separator, so a limit is aimed half way between the two.
            (double wiener, double pcmv) = _meter.Measure(plan, index);
            _accounts[index].Book(_held.Contains(index) ? (wiener + pcmv) / 2 : pcmv);
        }
    }

    /// <summary>Moves some objects' finenesses until each has the error that it is allowed.</summary>
    private void Aim(FramePlan plan, ObjectSet objects, int coarseness)
    {
        foreach (int index in objects)
            _fineness[index] = plan.Header.Residual.Fineness[index] = UnitFineness;
        for (int round = 0; objects.Count > 0 && round <= Rounds; round++)
        {
            plan.BuildShape();
            if (round == 0)
                ErrorMeter.PredictIfAllCoded(plan, coarseness, _errors);
            else
                _meter.Predict(plan, coarseness, _errors);
            foreach (int index in objects)
            {
                double move = FinenessPerOctave * 0.5 * Math.Log2(_errors[index] / _allowed[index] + 1e-30);
                move = round == 0 ? move : Math.Clamp(Overreach * move, -MostFinenessPerRound, MostFinenessPerRound);
                _fineness[index] = Math.Clamp(_fineness[index] + move, 0, _mostFineness[index]);
                plan.Header.Residual.Fineness[index] = (int)Math.Round(_fineness[index]);
            }
        }
    }

    /// <summary>
    /// The finest coarseness at which the others give away no more of a held stem than it is allowed.
    /// </summary>
    private int HoldBack(FramePlan plan, int finest)
    {
        plan.BuildShape();
        _meter.Predict(plan, MaxCoarseness, _errors);
        foreach (int index in _held)
            _allowed[index] = Math.Min(_allowed[index], MostHeldShare * _errors[index]);
        if (!GivesAway(plan, finest))
            return finest;
        int tooFine = finest, enough = MaxCoarseness;
        while (enough - tooFine > CoarsenessPrecision)
        {
            int middle = (tooFine + enough) / 2;
            (tooFine, enough) = GivesAway(plan, middle) ? (middle, enough) : (tooFine, middle);
        }
        return enough;
    }

    private bool GivesAway(FramePlan plan, int coarseness)
    {
        _meter.Predict(plan, coarseness, _errors);
        foreach (int index in _held)
        {
            if (_errors[index] < _allowed[index])
                return true;
        }
        return false;
    }

    private ObjectSet HeldButTooRough(FramePlan plan, int coarseness)
    {
        // What one step of fineness changes. Nearer than that, bits of its own would only overshoot.
        const double Slack = 1.4;
        _meter.Predict(plan, coarseness, _errors);
        ObjectSet rough = default;
        foreach (int index in _held)
            rough = _errors[index] > Slack * _allowed[index] ? rough.With(index) : rough;
        return rough;
    }
}
