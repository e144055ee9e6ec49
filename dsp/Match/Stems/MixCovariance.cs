using System.Numerics.Tensors;

namespace Ussr.Dsp.Match.Stems;

/// <summary>The normal equations for all stems' mixing matrices. Part p of stem s is unknown number 4 s + p.</summary>
internal sealed class MixCovariance
{
    public const int Unknowns = MixMatrix.Parts * Format.MaxStems;

    private readonly double[] _pivotRow = new double[Unknowns];

    /// <summary>Symmetric, row by row.</summary>
    public double[] Products { get; } = new double[Unknowns * Unknowns];

    public double[] Moments { get; } = new double[Unknowns];

    public StereoImage[] Images { get; } = new StereoImage[Format.MaxStems];

    /// <summary>How many values of the master have been heard, each counted by a stem's share of it.</summary>
    public double[] Counts { get; } = new double[Format.MaxStems];

    public Span<double> Row(int unknown) => Products.AsSpan(unknown * Unknowns, Unknowns);

    public void Clear()
    {
        Array.Clear(Products);
        Array.Clear(Moments);
        Array.Clear(Images);
        Array.Clear(Counts);
    }

    /// <summary>Keeps a share of what it holds, and adds newer evidence.</summary>
    public void Add(MixCovariance newer, double memory)
    {
        TensorPrimitives.MultiplyAdd<double>(Products, memory, newer.Products, Products);
        TensorPrimitives.MultiplyAdd<double>(Moments, memory, newer.Moments, Moments);
        for (int stem = 0; stem < Images.Length; stem++)
            Images[stem] = Images[stem] * memory + newer.Images[stem];
        TensorPrimitives.MultiplyAdd<double>(Counts, memory, newer.Counts, Counts);
    }

    /// <summary>Forgets where one stem was, and keeps what its time in the mix showed of the others.</summary>
    public void Release(int stem)
    {
        int first = MixMatrix.Parts * stem;
        double least = 1e-9;
        for (int unknown = first; unknown < first + MixMatrix.Parts; unknown++)
            least += 1e-6 * Row(unknown)[unknown];
        for (int unknown = first; unknown < first + MixMatrix.Parts; unknown++)
        {
            Row(unknown).CopyTo(_pivotRow);
            double pivot = Math.Abs(_pivotRow[unknown]) + least;
            for (int row = 0; row < Unknowns; row++)
                TensorPrimitives.MultiplyAdd(_pivotRow, -_pivotRow[row] / pivot, Row(row), Row(row));
            TensorPrimitives.MultiplyAdd<double>(_pivotRow, -Moments[unknown] / pivot, Moments, Moments);
        }
        for (int row = 0; row < Unknowns; row++)
            Row(row).Slice(first, MixMatrix.Parts).Clear();
        Products.AsSpan(first * Unknowns, MixMatrix.Parts * Unknowns).Clear();
        Moments.AsSpan(first, MixMatrix.Parts).Clear();
        Counts[stem] = 0;
    }
}
