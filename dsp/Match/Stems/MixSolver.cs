using System.Numerics.Tensors;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Mixing;

namespace Ussr.Dsp.Match.Stems;

/// <summary>
/// Turns evidence into mixing matrices. Each stem is what all stems share, a level and a width, plus a correction of
/// its own. A correction that the evidence does not insist on is dropped, and so is a stem that it does not find.
/// </summary>
internal sealed class MixSolver
{
    private const int Parts = MixMatrix.Parts, MostUnknowns = MixCovariance.Unknowns + Parts, None = -1;

    private readonly double[] _covariance = new double[MostUnknowns * MostUnknowns];
    private readonly double[] _values = new double[MostUnknowns], _scratch = new double[MostUnknowns];
    private readonly int[] _stems = new int[MaxStems];
    private int _count, _size;

    private int Stride => SymmetricInverse.Padded(_size);

    private int Level => _size - 2;

    private int Width => _size - 1;

    /// <summary>Gives mixing matrices for the stems that have been heard. They come at no particular scale.</summary>
    /// <returns>Those stems, or none if the evidence settles nothing.</returns>
    public ObjectSet Solve(
        MixEstimator mixing, Span<MixMatrix> matrices, out MixMatrix uncorrected, out double sharedWidth)
    {
        MixCovariance sums = mixing.Covariance;
        ObjectSet heard = Gather(mixing);
        uncorrected = default;
        sharedWidth = 1;
        if (_count == 0 || !Invert())
            return default;
        double Allowed(int slot) => OwnMatrixTest.Needed(sums.Counts[_stems[slot]]);
        Span<int> order = stackalloc int[_count];
        OrderFromUsualLevel(sums, order);
        ObjectSet plain = default, absent = default;
        foreach (int slot in order)
        {
            if (!(plain.Count == 0 && IsFaint(sums, slot)) && TryImpose(slot, isAbsent: false, Allowed(slot)))
                plain = plain.With(slot);
        }
        foreach (int slot in order)
        {
            if (!plain.Contains(slot) && TryImpose(slot, isAbsent: true, Allowed(slot)))
                absent = absent.With(slot);
        }

        // A width that all share is left to the filter. In a master that narrow, no stem's side matters.
        const double Narrowest = 0.01;
        uncorrected = MixMatrix.Unchanged * _values[Level];
        sharedWidth = plain.Count > 0 ? _values[Width] / _values[Level] : 1;
        sharedWidth = Math.Abs(sharedWidth) is > Narrowest and < 1 / Narrowest ? sharedWidth : 0;
        for (int slot = 0; slot < _count; slot++)
        {
            matrices[_stems[slot]] = plain.Contains(slot) ? uncorrected
                : absent.Contains(slot) ? default
                : Free(slot).Widened(sharedWidth == 0 ? 0 : 1 / sharedWidth);
        }
        return TensorPrimitives.IsFiniteAll<double>(_values.AsSpan(0, _size)) ? heard : default;
    }

    private Span<double> Row(int index) => _covariance.AsSpan(index * Stride, _size);

    /// <summary>The shared unknown that adds to a part of every stem's mixing matrix, if any.</summary>
    private int SharedOf(int unknown) => (unknown % Parts) switch { 0 => Level, Parts - 1 => Width, _ => None };

    private MixMatrix Free(int slot) => new(
        _values[Parts * slot] + _values[Level], _values[Parts * slot + 1],
        _values[Parts * slot + 2], _values[Parts * slot + 3] + _values[Width]);

    private ObjectSet Gather(MixEstimator mixing)
    {
        MixCovariance sums = mixing.Covariance;
        ObjectSet heard = default;
        _count = 0;
        for (int stem = 0; stem < MaxStems; stem++)
        {
            if (Weight(sums, stem) <= 0)
                continue;
            heard = heard.With(stem);
            _stems[_count++] = stem;
        }
        _size = Parts * _count + 2;
        _covariance.AsSpan(0, Stride * Stride).Clear();
        Array.Clear(_scratch);
        for (int a = 0; a < Level; a++)
        {
            int source = Parts * _stems[a / Parts] + a % Parts;
            for (int b = 0; b < Level; b++)
                AddProduct(a, b, sums.Row(source)[Parts * _stems[b / Parts] + b % Parts]);
            _scratch[a] = sums.Moments[source];
            if (SharedOf(a) != None)
                _scratch[SharedOf(a)] += _scratch[a];

            // What the evidence cannot settle, such as where a mono stem's side goes, stays as it is despite rounding.
            int stem = _stems[a / Parts];
            double inertia = 1e-6 * Weight(sums, stem);
            Row(a)[a] += 0.01 + inertia;
            _scratch[a] +=
                inertia * (mixing.Matrices[stem] - mixing.Uncorrected).Widened(mixing.SharedWidth)[a % Parts];
        }

        // Likewise, with no evidence of a shared width there is none.
        double stiffness = 1;
        for (int slot = 0; slot < _count; slot++)
            stiffness += 3e-5 * Weight(sums, _stems[slot]);
        Row(Level)[Level] += stiffness;
        Row(Width)[Width] += stiffness;
        Row(Level)[Width] -= stiffness;
        Row(Width)[Level] -= stiffness;
        return heard;
    }

    private static double Weight(MixCovariance sums, int stem)
    {
        double weight = 0;
        for (int unknown = Parts * stem; unknown < Parts * (stem + 1); unknown++)
            weight += sums.Row(unknown)[unknown];
        return weight;
    }

    private void AddProduct(int a, int b, double product)
    {
        int sharedA = SharedOf(a), sharedB = SharedOf(b);
        Row(a)[b] += product;
        if (sharedA != None)
            Row(sharedA)[b] += product;
        if (sharedB != None)
            Row(a)[sharedB] += product;
        if (sharedA != None && sharedB != None)
            Row(sharedA)[sharedB] += product;
    }

    /// <summary>Inverts the products, and finds the values with every correction free.</summary>
    private bool Invert()
    {
        if (!SymmetricInverse.Invert(_covariance, Stride, 0, _size))
            return false;
        for (int index = 0; index < _size; index++)
            _values[index] = TensorPrimitives.Dot(Row(index), _scratch.AsSpan(0, _size));
        return true;
    }

    /// <summary>Whether a stem comes out so far under another that it cannot be what sets the shared level.</summary>
    private bool IsFaint(MixCovariance sums, int slot)
    {
        double Gain(int each) => Math.Abs(sums.Images[_stems[each]].Gain(Free(each)));
        for (int other = 0; other < _count; other++)
        {
            if (Gain(slot) < Gain(other) / 30)
                return true;
        }
        return false;
    }

    /// <summary>The first stem whose correction is dropped sets the shared level, so it must be a usual one.</summary>
    private void OrderFromUsualLevel(MixCovariance sums, Span<int> order)
    {
        Span<double> gains = stackalloc double[_count], distances = stackalloc double[_count];
        for (int slot = 0; slot < _count; slot++)
            gains[slot] = sums.Images[_stems[slot]].Gain(Free(slot));
        for (int slot = 0; slot < _count; slot++)
        {
            for (int other = 0; other < _count; other++)
            {
                // A stem that has had no share of the master, because it is silent or is not in it, has no say.
                double say = Math.Min(sums.Counts[_stems[other]], OwnMatrixTest.Chance) + 1e-3;
                distances[slot] += say * Math.Abs(gains[other] - gains[slot])
                    / (Math.Abs(gains[slot]) + Math.Abs(gains[other]) + 1e-30);
            }
        }
        for (int rank = 0; rank < _count; rank++)
        {
            int nearest = 0;
            for (int slot = 1; slot < _count; slot++)
                nearest = distances[slot] < distances[nearest] ? slot : nearest;
            order[rank] = nearest;
            distances[nearest] = double.PositiveInfinity;
        }
    }

    /// <summary>
    /// Sets a stem's correction, or the whole stem, to nothing, if that raises the cost little enough.
    /// </summary>
    private bool TryImpose(int slot, bool isAbsent, double allowed)
    {
        Span<double> covariance = stackalloc double[Parts * Parts], values = stackalloc double[Parts];
        int first = Parts * slot;
        for (int a = 0; a < Parts; a++)
        {
            values[a] = Condition(_values, first + a, isAbsent);
            Spread(first + a, isAbsent);
            for (int b = 0; b < Parts; b++)
                covariance[Parts * a + b] = Condition(_scratch, first + b, isAbsent);
        }
        double cost = 0;
        for (int a = 0; a < Parts; a++)
        {
            double variance = covariance[(Parts + 1) * a];
            cost += variance > 0 ? values[a] * values[a] / variance : double.PositiveInfinity;
            for (int b = a + 1; b < Parts; b++)
            {
                double factor = covariance[Parts * b + a] / variance;
                values[b] -= factor * values[a];
                for (int c = a + 1; c < Parts; c++)
                    covariance[Parts * b + c] -= factor * covariance[Parts * a + c];
            }
        }
        if (!(cost < allowed))
            return false;
        for (int unknown = first; unknown < first + Parts; unknown++)
            Impose(unknown, isAbsent);
        return true;
    }

    private void Impose(int unknown, bool withShared)
    {
        Span<double> spread = Spread(unknown, withShared), values = _values.AsSpan(0, _size);
        double variance = Condition(spread, unknown, withShared);
        TensorPrimitives.MultiplyAdd(spread, -Condition(values, unknown, withShared) / variance, values, values);
        for (int index = 0; index < _size; index++)
            TensorPrimitives.MultiplyAdd(spread, -spread[index] / variance, Row(index), Row(index));
    }

    /// <summary>The quantity that is to be zero: a correction, or that plus its shared part.</summary>
    private double Condition(ReadOnlySpan<double> values, int unknown, bool withShared) =>
        values[unknown] + (withShared && SharedOf(unknown) is not None and int shared ? values[shared] : 0);

    /// <summary>The covariance of that quantity with every unknown.</summary>
    private Span<double> Spread(int unknown, bool withShared)
    {
        for (int index = 0; index < _size; index++)
            _scratch[index] = Condition(Row(index), unknown, withShared);
        return _scratch.AsSpan(0, _size);
    }
}
