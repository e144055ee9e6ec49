using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Filter.ChainFilter;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>Turns a response in the <see cref="FilterCells"/> into a <see cref="ChainFilter"/>.</summary>
/// <param name="whole">A long transform. It may be shared, as may the next.</param>
/// <param name="taps">Scratch space of that length.</param>
internal sealed class FilterDesigner(StereoFft whole, StereoBuffer<float> taps)
{
    /// <summary>A partition with this share of the response, 55 dB under it, is beneath the fit's own noise.</summary>
    private const float NegligibleShare = 3e-6f;

    /// <summary>A quarter turn for each bin delays the taps by the look-ahead.</summary>
    private static readonly ComplexLanes Delay =
        ComplexLanes.Table(Lanes.Count, bin => Complex.FromPolarCoordinates(1, -Math.PI / 2 * (bin + 0.5)))[0];

    private static readonly float[] FadeIn =
        [.. Enumerable.Range(0, HopSamples).Select(n => (float)Math.Pow(double.SinPi((n + 0.5) / FrameSamples), 2))];

    private static readonly float[] FadeOut = [.. Enumerable.Reverse(FadeIn)];

    private readonly StereoFft _partition = new(FrameSamples);
    private readonly StereoBins _response = new(Bins);
    private readonly Complex[] _toLeft = new Complex[Count], _toRight = new Complex[Count];

    /// <param name="chain">The response that all stems share.</param>
    /// <param name="own">One stem's on top of that, if the filter is for that stem.</param>
    /// <param name="filter">The result.</param>
    public void Design(FilterLearner chain, ReadOnlySpan<Response> own, ChainFilter filter)
    {
        filter.IsFlat = false;
        filter.IsUnity = own.IsEmpty && IsUnity(chain.Mid) && IsUnity(chain.Side);
        if (filter.IsUnity)
            return;
        Design(chain, own, sideSign: 1, filter.FromLeft);
        Design(chain, own, sideSign: -1, filter.FromRight);
        FindRows(filter);
    }

    private static bool IsUnity(Response[] cells)
    {
        foreach (Response cell in cells)
        {
            if ((cell.Own - 1).Power() + cell.Cross.Power() > NegligibleShare)
                return false;
        }
        return true;
    }

    /// <summary>Draws straight lines between the cells' centres.</summary>
    private static void Interpolate(Complex[] cells, ComplexLanes[] rows)
    {
        Floats lanes = Floats.Indices;
        for (int cell = 0; cell < Count - 1; cell++)
        {
            float from = Centre(cell), to = Centre(cell + 1);
            ComplexLanes value = ComplexLanes.Of(cells[cell]);
            ComplexLanes slope = ComplexLanes.Of((cells[cell + 1] - cells[cell]) / (to - from));
            int lastRow = cell == Count - 2 ? rows.Length - 1 : (int)to / Lanes.Count;
            for (int row = (int)from / Lanes.Count; row <= lastRow; row++)
            {
                Floats past = lanes + Vector256.Create(row * Lanes.Count - from);
                Floats isPast = Vector256.GreaterThanOrEqual(past, Floats.Zero);
                ComplexLanes line = (value + slope * past) * Delay;
                rows[row] = new ComplexLanes(
                    Vector256.ConditionalSelect(isPast, line.Re, rows[row].Re),
                    Vector256.ConditionalSelect(isPast, line.Im, rows[row].Im));
            }
        }
    }

    private static void FindRows(ChainFilter filter)
    {
        Span<float> powers = stackalloc float[Partitions];
        Array.Clear(filter.Rows);
        for (int row = 0; row < HopSamples / Lanes.Count; row++)
        {
            for (int age = 0; age < Partitions; age++)
            {
                StereoBins left = filter.FromLeft[age], right = filter.FromRight[age];
                powers[age] = Vector256.Sum(
                    left.Left[row].Power + left.Right[row].Power + right.Left[row].Power + right.Right[row].Power);
            }
            float least = NegligibleShare * TensorPrimitives.Sum<float>(powers);
            for (int age = 0; age < Partitions; age++)
                filter.Rows[age] = powers[age] > least ? row + 1 : filter.Rows[age];
        }
    }

    private void Design(FilterLearner chain, ReadOnlySpan<Response> own, int sideSign, StereoBins[] partitions)
    {
        ReadOnlySpan<Response> mid = chain.Mid, side = chain.Side;
        for (int cell = 0; cell < Count; cell++)
        {
            Complex toMid = mid[cell].Own + sideSign * mid[cell].Cross;
            Complex toSide = side[cell].Cross + sideSign * side[cell].Own;
            Complex half = own.IsEmpty ? 0.5 : own[cell].Own / 2;
            _toLeft[cell] = (toMid + toSide) * half;
            _toRight[cell] = (toMid - toSide) * half;
        }
        Interpolate(_toLeft, _response.Left);
        Interpolate(_toRight, _response.Right);
        whole.Inverse(_response, taps.Left, taps.Right);
        for (int index = 0; index < Partitions; index++)
        {
            Span<float> left = taps.Left.AsSpan(index * HopSamples, HopSamples);
            Span<float> right = taps.Right.AsSpan(index * HopSamples, HopSamples);
            if (index is 0 or Partitions - 1)
            {
                TensorPrimitives.Multiply(left, index == 0 ? FadeIn : FadeOut, left);
                TensorPrimitives.Multiply(right, index == 0 ? FadeIn : FadeOut, right);
            }
            _partition.Forward(left, right, partitions[index]);
        }
    }
}
