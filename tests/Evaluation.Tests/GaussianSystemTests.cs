using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Ussr.Dsp;
using Ussr.Evaluation.Numerics;
using Ussr.Evaluation.Systems;
using Ussr.Evaluation.Systems.Diffuse;
using Ussr.Evaluation.Systems.Posterior;

namespace Ussr.Evaluation.Tests;

public sealed class GaussianSystemTests
{
    [Fact]
    [Slow]
    public void The_decoder_finds_where_objects_are_without_being_told()
    {
        ISystem[] systems = [new NtfSystem(3), new ImageSystem(48)];

        Outcome[] apart = Songs.Synthetic(3, 10, 80).Try(systems), together = Songs.Synthetic(3, 45, 45).Try(systems);

        Assert.All(apart.Zip(together), pair => Assert.True(pair.First.MeanSdr > pair.Second.MeanSdr + 10, $"{pair}"));
    }

    [Fact]
    [Slow]
    public void Both_models_separate_a_real_song_at_under_1_kbps() => Assert.All(
        Songs.Real("reggae", 10).Try(new NtfSystem(1), new ImageSystem(96)),
        outcome => Assert.True(outcome.KbpsPerObject < 1 && outcome.MeanNsdr > 8, $"{outcome}"));

    [Fact]
    public void Dry_sources_are_recovered_from_a_mix_that_pans_delays_and_filters_them()
    {
        Multitrack dry = Songs.Synthetic(3, 45, 45);
        var mix = new BusBlock(1, dry.Length);
        for (int n = 20; n < dry.Length; n++)
        {
            mix.Left(0)[n] = -dry.Stems.Left(0)[n - 7] + 0.2f * dry.Stems.Left(1)[n];
            mix.Right(0)[n] = 0.3f * dry.Stems.Left(0)[n] + dry.Stems.Left(1)[n - 20] - 0.4f * dry.Stems.Left(1)[n - 3];
        }

        Outcome[] all = (dry with { Mix = mix }).Try(new ImageSystem(24), new ImageSystem(24) { RecoversDry = true });

        Assert.True(all[0].MeanSdr < 3 && all[1].MeanSdr > 15, $"{all[0]}\n{all[1]}");
    }

    [Fact]
    public void Ntf_recovers_a_tensor_of_low_rank()
    {
        double Power(int source, int frame, int bin) =>
            (1.1 + Math.Sin(bin * 0.02 * (source + 1))) * (1.1 + Math.Cos(frame * 0.3 + source))
            + 0.5 * Math.Exp(-bin / 100.0) * (frame % 5);
        Grid<float>[] powers =
            [.. Enumerable.Range(0, 2).Select(j => Grid<float>.Of(45, 1024, (n, f) => Power(j, n, f)))];

        Grid<float> fitted = NtfFit.Run(powers, null, 6, TestContext.Current.CancellationToken).Powers()[1];

        double meanErrorDb = Enumerable.Range(0, 45 * 1024)
            .Average(i => Math.Abs(Decibels.Ratio(fitted[i / 1024, i % 1024], Power(1, i / 1024, i % 1024))));
        Assert.InRange(meanErrorDb, 0, 0.5);
    }

    [Fact]
    [Slow]
    public void Parametric_systems_level_off_while_CISS_keeps_gaining()
    {
        Outcome[] all =
            Songs.Real("falcon69", 3).Try(new ImageSystem(24), new ImageSystem(12), new Ciss(28), new Ciss(60));

        Assert.True(all[1].KbpsPerObject > 2 * all[0].KbpsPerObject && all[1].MeanSdr < all[0].MeanSdr + 2);
        Assert.True(all[2].MeanSdr > all[1].MeanSdr + 5 && all[3].MeanSdr > all[2].MeanSdr + 5, $"{all[2]}\n{all[3]}");
    }

    [Fact]
    [Slow]
    public void The_Par_model_gives_up_SDR_to_fill_the_quiet_bands()
    {
        Outcome[] all = Songs.Real("falcon69", 3).Try(new Ciss(28), new Ciss(28) { Perceptual = true });

        Assert.True(
            all[1].MeanSdr < all[0].MeanSdr && all[1].MeanBandwidth > all[0].MeanBandwidth, $"{all[0]}\n{all[1]}");
    }

    [Fact]
    public void The_Par_model_hears_a_sine_18_dB_under_a_masker_and_is_keener_far_from_it()
    {
        const int Bin = 46;
        double Energy(double decibelsSpl) => 1024 * Decibels.ToPower(decibelsSpl - 96);
        Grid<float> powers = new(1, 1024), weights = new(1, 1024);
        powers[0, Bin] = (float)Energy(70);

        new ParModel(44_100).Weigh(powers, weights);

        Assert.Equal(1, weights[0, Bin] * weights[0, Bin] * Energy(52), tolerance: 0.05);
        Assert.True(weights[0, 4 * Bin] > 100 * weights[0, Bin]);
    }

    [Fact]
    public void Loudness_weights_rise_by_the_power_law_of_equation_9()
    {
        Multitrack song = Songs.Synthetic(0.5, 45);
        float Weight(float gain) => Loudness.Weights(new Studio(song with { Stems = song.Scaled(gain) }))[0][10, 20];

        Assert.InRange(Weight(10) / Weight(1), Math.Pow(100, 0.23) * 0.9, Math.Pow(100, 0.23) * 1.3);
    }

    [Fact]
    public void The_transform_is_orthonormal_and_costs_hardly_more_bits_than_MathNets_eigenvectors()
    {
        const int Size = 12;
        var normal = new Normal(new Random(4));
        Matrix<double>[] lanes = [.. Enumerable.Range(0, 4)
            .Select(_ => CreateMatrix.Random<double>(Size, Size + 4, normal)).Select(a => a.TransposeAndMultiply(a))];
        var klt = new Klt(Size);
        for (int cell = 0; cell < Size * Size; cell++)
            klt.Set(cell / Size, cell % Size, Vector256.Create([.. lanes.Select(a => a[cell / Size, cell % Size])]));
        Vector256<double>[] values = [.. Enumerable.Range(1, Size).Select(i => Vector256.Create((double)i))];

        klt.Diagonalise(Size, negligible: 0);
        klt.Forward(values);
        double energy = values.Sum(value => value[2] * value[2]);
        klt.Inverse(values);

        Assert.Equal(650, energy, tolerance: 1e-9);
        Assert.All(values, (value, i) => Assert.Equal(i + 1, value[2], tolerance: 1e-9));
        Assert.All(lanes, (matrix, lane) =>
        {
            double bits = Enumerable.Range(0, Size).Sum(i => Math.Log2(klt.Eigenvalue(i)[lane]) / 2);
            double fewestBits = matrix.Evd().EigenValues.Sum(value => Math.Log2(value.Real) / 2);
            Assert.InRange((bits - fewestBits) / Size, -1e-9, 0.01);
        });
    }

    [Theory]
    [InlineData(3, 5, 7)]
    [InlineData(19, 33, 100)]
    public void Products_agree_with_MathNet(int rows, int inner, int columns)
    {
        var normal = new Normal(new Random(rows));
        Matrix<double> a = CreateMatrix.Random<double>(inner, rows, normal);
        Matrix<double> b = CreateMatrix.Random<double>(inner, columns, normal);
        var product = new Grid<float>(rows, columns);

        product.SetProduct(Grid<float>.Of(inner, rows, a.At).Transposed, Grid<float>.Of(inner, columns, b.At));

        Assert.All(
            a.TransposeThisAndMultiply(b).EnumerateIndexed(),
            cell => Assert.Equal(cell.Item3, product[cell.Item1, cell.Item2], tolerance: 1e-4));
    }
}
