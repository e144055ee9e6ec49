using System.Numerics;
using System.Numerics.Tensors;
using Ussr.Dsp.Match.Stems;
using static Ussr.Dsp.Match.Dynamics.TermMeter;
using static Ussr.Dsp.Match.Tuning.Gains;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>What the <see cref="GainFilter"/> made of one block, kept for the backward pass.</summary>
internal sealed class FilteredBlock
{
    public BlockCovariance Evidence { get; } = new();

    public TermRange Range { get; set; }

    /// <summary>One over the noise in a sample.</summary>
    public double Weight { get; set; }

    public double[] Gains { get; } = TermMatrix.NewVector();

    public TermMatrix Covariance { get; } = new();

    /// <summary>The direction of a step in level. A limiter moves all the gains in proportion.</summary>
    public double[] Louder { get; } = TermMatrix.NewVector();

    /// <summary>The terms' weighted products with what the corrected gains still miss.</summary>
    public double[] Pulls { get; } = TermMatrix.NewVector();

    /// <summary>What those could have been by chance.</summary>
    public double[] ChancePulls { get; } = TermMatrix.NewVector();
}

/// <summary>
/// A Kalman filter on the gains of all the <see cref="Terms"/>. Each takes steps as large as its
/// <see cref="Freedoms"/> allow, and all but the level sink back to nothing. Each block is believed as far as its
/// misfit allows, so an unrouted sound makes the gains cautious instead of being swallowed by them.
/// </summary>
internal sealed class GainFilter
{
    /// <summary>A block may fit well by luck, so its noise falls slowly, and never far under its frame's.</summary>
    private const double NoiseMemory = 0.8, LeastNoise = 0.01 * BlockSamples;

    /// <summary>It keeps the covariance invertible.</summary>
    private const double LeastStep = 1e-11;

    private readonly TermMatrix _steps = new();
    private readonly double[] _change = TermMatrix.NewVector(), _direction = TermMatrix.NewVector();
    private readonly double[] _first = TermMatrix.NewVector(), _second = TermMatrix.NewVector();
    private TermRange _range;
    private double _noise;
    private uint _signs;

    public Freedoms Freedoms { get; } = new();

    public UsualLevel Usual { get; } = new();

    /// <summary>The share of each gain that is kept from one block to the next.</summary>
    public double[] Decays { get; } = [.. Enumerable.Range(0, TermMatrix.Stride).Select(term =>
        term == Terms.Level ? 1 : 1 - BlockSamples / (term < Terms.Level ? ShelfSamples : StemSamples))];

    /// <summary>The newest gains, which have had no look ahead.</summary>
    public double[] Gains { get; } = TermMatrix.NewVector();

    public TermMatrix Covariance { get; } = new();

    public TermRange Range => _range;

    /// <summary>Starts from the usual level, or from any at all if there is none yet.</summary>
    public void Reset()
    {
        const double BlocksAway = 1e4;
        Usual.Reset();
        Array.Clear(Gains);
        Gains[Terms.Level] = Usual.Known == 0 ? 1 : Usual.Known;
        Covariance.Clear();
        Covariance[Terms.Level, Terms.Level] =
            Usual.Known == 0 ? 100 : Usual.Square * Math.Min(BlocksAway * Freedoms.Level.Variance + 1e-6, 1);
        _range = new TermRange(Terms.Level, Terms.FirstStem);
        _noise = 0;
        _signs = 1;
    }

    /// <summary>Call it when the filter has gone that the other gains made up for. Only the level stays free.</summary>
    public void Loosen()
    {
        Array.Clear(Gains, 0, Terms.Shelves);
        foreach (Freedom freedom in Freedoms.All.AsSpan(1))
            freedom.Forget();
        Covariance[Terms.Level, Terms.Level] += Usual.Square;
    }

    /// <summary>Takes it that a stem's usual gain has risen by so much. Its present one may or may not have.</summary>
    public void Rebase(int slot, double rise)
    {
        int term = Terms.FirstStem + slot;
        double step = term < _range.End ? rise * Gains[Terms.Level] : 0;
        Gains[term] -= step;
        Covariance[term, term] += step * step;
    }

    /// <summary>What a stem has beyond its usual gain, against the level.</summary>
    public double OwnGain(int slot) => Gains[Terms.FirstStem + slot] / Usual.Bounded(Gains[Terms.Level]);

    /// <summary>The variance of that.</summary>
    public double OwnVariance(int slot) =>
        Math.Abs(Covariance[Terms.FirstStem + slot, Terms.FirstStem + slot]) / Usual.Square;

    /// <summary>
    /// The variance of a stem's whole gain where the shelves have these responses, against the level.
    /// </summary>
    public double VarianceOf(Complex[] shelves, int slot, double usualGain)
    {
        const double Most = 0.1;
        double variance = 0;
        foreach (bool isReal in (ReadOnlySpan<bool>)[true, false])
        {
            Array.Clear(_direction);
            for (int shelf = _range.First; shelf < Terms.Shelves; shelf++)
                _direction[shelf] = isReal ? shelves[shelf].Real : shelves[shelf].Imaginary;
            if (isReal)
                (_direction[Terms.Level], _direction[Terms.FirstStem + slot]) = (1, 1 / Math.Max(usualGain, MutedGain));
            Covariance.Times(_direction, _first, _range);
            variance += TermMatrix.Dot(_direction, _first);
        }
        return variance > 0 ? Math.Min(variance / Usual.Square, Most) : 0;
    }

    /// <summary>What most of the sounding stems have as their own is the level's, and is given back to it.</summary>
    public void Recentre(ReadOnlySpan<StemPath> paths)
    {
        const double SoundingShare = 1e-3;
        Span<double> own = stackalloc double[paths.Length + 1];
        double least = 0;
        foreach (StemPath path in paths)
            least += SoundingShare * path.UsualPower;
        int count = 0;
        for (int slot = 0; slot < paths.Length; slot++)
        {
            if (paths[slot].UsualPower > least)
                own[count++] = Gains[Terms.FirstStem + slot] / paths[slot].UsualGain;
        }
        if (count == 1 && paths.Length > 1)
            return;
        double shared = StemFits.Median(own[..(count | 1)]);
        Gains[Terms.Level] += shared;
        for (int slot = 0; slot < paths.Length; slot++)
            Gains[Terms.FirstStem + slot] -= paths[slot].UsualPower > least ? shared * paths[slot].UsualGain : 0;
    }

    /// <summary>Prepares for a hop. A term that joins is as uncertain as its steps would have made it by now.</summary>
    public void BeginHop(ReadOnlySpan<StemPath> paths, TermRange range)
    {
        if (!(TensorPrimitives.Norm<double>(Gains) < 1e6))
        {
            Usual.Known = 0;
            Reset();
        }
        Freedoms.Describe(paths, withShelves: range.First == 0, _steps);
        for (int term = range.First; term < range.End; term++)
        {
            if (term >= _range.First && term < _range.End)
                continue;
            double settled = _steps[term, term] / (1 - Decays[term] * Decays[term]);
            Covariance.Isolate(term, (Math.Min(settled, 0.1) + 1e-9) * Usual.Square);
        }
        Array.Clear(Gains, 0, range.First);
        _range = range;
    }

    public void Follow(TermMeter meter, int index, ReadOnlySpan<StemPath> paths, FilteredBlock block)
    {
        block.Range = _range;
        Predict(block.Louder);
        meter.Measure(index, Gains, block.Evidence);
        block.Weight = Weigh(block, meter.Share);
        Covariance.Invert(_range);
        Covariance.Add(block.Evidence.Products, block.Weight, _range);
        Covariance.Invert(_range);
        Solve(block, block.Evidence.Moments, block.Weight, block.Pulls);
        if (LetJump(block, paths))
            Solve(block, block.Evidence.Moments, block.Weight, block.Pulls);
        TensorPrimitives.Add<double>(Gains, _change, Gains);

        Solve(block, block.Evidence.ChanceMoments, WhiteChance * Math.Sqrt(block.Weight), block.ChancePulls);
        _signs = _signs * 1664525 + 1013904223;
        TensorPrimitives.MultiplyAdd<double>(
            block.Pulls, (int)_signs < 0 ? -ShuffledChance : ShuffledChance, block.ChancePulls, block.ChancePulls);
        Gains.CopyTo(block.Gains, 0);
        Covariance.CopyTo(block.Covariance, _range);
        Usual.Update(
            Gains[Terms.Level], Covariance[Terms.Level, Terms.Level],
            information: block.Weight * block.Evidence.Products[Terms.Level, Terms.Level]);
    }

    private void Predict(double[] louder)
    {
        TensorPrimitives.Multiply<double>(Gains, Decays, Gains);
        TensorPrimitives.Multiply<double>(Gains, Usual.Size / Usual.Bounded(Gains[Terms.Level]), louder);
        louder[Terms.Level] = Usual.Size;
        Covariance.Scale(Decays, _range);
        Covariance.Add(_steps, Usual.Square, _range);
        Covariance.AddOuter(louder, Freedoms.Level.Variance, _range);
        for (int term = _range.First; term < _range.End; term++)
            Covariance[term, term] += LeastStep * Usual.Square;
    }

    /// <summary>The noise is what a block would still miss at its own best level.</summary>
    private double Weigh(FilteredBlock block, double share)
    {
        block.Evidence.Products.Times(block.Louder, _first, _range);
        double energy = Math.Abs(TermMatrix.Dot(block.Louder, _first)) + 1e-9;
        double pull = TermMatrix.Dot(block.Louder, block.Evidence.Moments);
        double misfit = Math.Max(block.Evidence.MissedEnergy - pull * pull / energy, 0)
            + 1e-6 * energy + LeastNoise * share;
        _noise = Math.Max(misfit, double.Lerp(misfit, _noise, NoiseMemory));
        return Independence * 2 * BlockSamples * share / _noise;
    }

    /// <summary>Finds the change in the gains that some moments ask for, and what it leaves of them.</summary>
    private void Solve(FilteredBlock block, double[] moments, double scale, double[] pulls)
    {
        TensorPrimitives.Multiply<double>(moments, scale, pulls);
        Covariance.Times(pulls, _change, _range);
        block.Evidence.Products.Times(_change, _first, _range);
        TensorPrimitives.MultiplyAdd<double>(_first, -block.Weight, pulls, pulls);
    }

    /// <summary>
    /// A limiter's attack or a mute is a step far larger than the usual ones. The likelier of a jump in the level
    /// and one in the stem that pulls hardest is let through, if it is beyond doubt.
    /// </summary>
    private bool LetJump(FilteredBlock block, ReadOnlySpan<StemPath> paths)
    {
        (int Slot, double Saving) hardest = (-1, 2);
        for (int slot = 0, term = Terms.FirstStem; slot < paths.Length; slot++, term++)
        {
            double information = block.Weight * block.Evidence.Products[term, term] + 1e-9;
            double saving = block.Pulls[term] * block.Pulls[term] / information;
            hardest = saving > hardest.Saving ? (slot, saving) : hardest;
        }
        Jump jump = JumpAlong(block.Louder, block, Freedoms.Level);
        if (hardest.Slot >= 0)
        {
            Array.Clear(_direction);
            _direction[Terms.FirstStem + hardest.Slot] = Usual.Size;
            Jump own = JumpAlong(_direction, block, Freedoms.Stems[paths[hardest.Slot].Stem]);
            jump = own.Surplus > jump.Surplus ? own : jump;
        }
        if (!(jump.Surplus > 0))
            return false;

        // Sherman and Morrison's rule gives the covariance that the jump's variance would have led to.
        Spread(jump.Direction, block);
        Covariance.AddOuter(_second, jump.Variance, _range);
        return true;
    }

    private Jump JumpAlong(double[] direction, FilteredBlock block, Freedom freedom)
    {
        Spread(direction, block);
        block.Evidence.Products.Times(_second, _first, _range);
        double information = Math.Max(block.Weight * TermMatrix.Dot(direction, _first), 1e-9);
        double square = Math.Pow(TermMatrix.Dot(direction, block.Pulls) / information, 2);
        double surplus = information > 1e-9 ? square * information - freedom.NeededForJump(square) : 0;
        return new Jump(direction, surplus, square / (1 + square * information));
    }

    /// <summary>Finds what the block's correction would leave of a step in some direction.</summary>
    private void Spread(double[] direction, FilteredBlock block)
    {
        block.Evidence.Products.Times(direction, _first, _range);
        Covariance.Times(_first, _second, _range);
        TensorPrimitives.MultiplyAdd<double>(_second, -block.Weight, direction, _second);
    }

    private readonly record struct Jump(double[] Direction, double Surplus, double Variance);
}
