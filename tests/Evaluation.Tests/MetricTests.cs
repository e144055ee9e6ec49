using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using Ussr.Dsp;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Systems.Diffuse;

namespace Ussr.Evaluation.Tests;

public sealed class MetricTests
{
    private const string MirEval = """
        import json, sys
        import mir_eval, numpy, soundfile
        def read(folder): return numpy.array([soundfile.read(f"{folder}/{n}.wav")[0][4096:-4096] for n in sys.argv[3:]])
        scores = mir_eval.separation.bss_eval_images(read(sys.argv[1]), read(sys.argv[2]), compute_permutation=False)
        print(json.dumps([list(scores[i]) for i in (0, 2, 3)]))
        """;

    private static readonly Multitrack Song = Songs.Synthetic(1, 20, 45, 70);

    [Theory]
    [InlineData("falcon69")]
    [InlineData("britpop")]
    [Slow]
    public void Bss_scores_agree_with_mir_eval(string name)
    {
        const string Python = "/usr/bin/python3";
        Assert.SkipUnless(
            File.Exists(Python) && Command.Run(Python, "-c", "import mir_eval, soundfile").ExitCode == 0,
            "mir_eval is missing: install python3-mir-eval and python3-soundfile");
        Multitrack song = Songs.Real(name, seconds: 4, stemCount: 3);
        BusBlock estimates = song.Through(new ImageSystem(stepDb: 48));
        using var scratch = new ScratchFolder();
        string[] arguments = ["-c", MirEval, song.Write(scratch["a"]), song.Write(scratch["b"], estimates)];

        string output = Command.Run(Python, [.. arguments, .. song.Names]).Succeeded().Output;

        double[][] theirs = JsonSerializer.Deserialize<double[][]>(output)!;
        foreach ((int index, ObjectScore ours) in song.Score(estimates).Objects.Index())
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"{ours} {string.Join(' ', theirs.Select(t => t[index]))}");
            Assert.Equal(theirs[0][index], ours.Sdr, tolerance: 0.001);
            Assert.Equal(theirs[1][index], ours.Sir, tolerance: 0.02);
            Assert.Equal(theirs[2][index], ours.Sar, tolerance: 0.02);
        }
    }

    [Fact]
    public void A_stem_at_nine_tenths_has_20_dB_of_error_that_is_neither_interference_nor_artefacts()
    {
        Scores scores = Song.Score(Song.Scaled(0.9f));

        Assert.Equal(20, scores.Mean.Sdr, tolerance: 0.001);
        Assert.Equal(20, scores.Mean.Snrf, tolerance: 0.001);
        Assert.Equal(100, scores.Mean.Bandwidth);
        Assert.All(scores.Objects, one => Assert.True(one.Sir > 70 && one.Sar > 70, $"{one}"));
    }

    [Fact]
    public void The_mix_as_an_estimate_gains_nothing_and_is_all_interference()
    {
        var estimates = new BusBlock(3, Song.Length);
        for (int channel = 0; channel < 6; channel++)
            Song.Mix.Channel(channel % 2).CopyTo(estimates.Channel(channel));

        Assert.All(Song.Score(estimates).Objects, one =>
        {
            Assert.Equal(0, one.Nsdr, tolerance: 0.001);
            Assert.Equal(one.Sdr, one.Sir, tolerance: 1.0);
            Assert.True(one.Sar > 50, $"{one}");
        });
    }

    [Fact]
    [Slow]
    public void A_stem_that_is_the_whole_mix_has_no_NSDR()
    {
        Multitrack alone = Songs.Synthetic(1, 45);

        ObjectScore score = alone.Score(alone.Scaled(0.9f)).Mean;

        Assert.Equal(20, score.Sdr, tolerance: 0.001);
        Assert.Equal(double.NaN, score.Nsdr);
    }

    [Theory]
    [InlineData(2, SpectralMeter.CeilingDb, 100)]
    [InlineData(0.4, 4.437, 0)]
    [InlineData(0, 0, 0)]
    [Slow]
    public void Snrf_and_bandwidth_count_only_what_is_lacking(float gain, double snrf, double bandwidth)
    {
        ObjectScore mean = Song.Score(Song.Scaled(gain)).Mean;

        Assert.Equal(snrf, mean.Snrf, tolerance: 0.01);
        Assert.Equal(bandwidth, mean.Bandwidth);
    }

    [Fact]
    public void Silent_and_duplicated_stems_do_not_upset_the_others_scores()
    {
        Multitrack song = Songs.Synthetic(1, 0, 45, 45, 90);
        song.Stems.Left(1).CopyTo(song.Stems.Left(2));
        song.Stems.Right(1).CopyTo(song.Stems.Right(2));
        song.Stems.Left(3).Clear();

        Scores scores = song.Score(song.Scaled(0.9f));

        Assert.True(double.IsNaN(scores.Objects[3].Sdr));
        Assert.Equal(20, scores.Mean.Sdr, tolerance: 0.001);
        Assert.True(scores.Mean.Sir > 70, $"{scores.Mean}");
    }

    [Fact]
    [Slow]
    public void Scores_do_not_depend_on_the_block_size()
    {
        BusBlock estimates = Song.Through(new ImageSystem(stepDb: 48));
        var scorer = new Scorer(Song.Names, Song.SampleRate, Song.Length);
        BusBlock stems = new(3, 777), mix = new(1, 777), block = new(3, 777);
        for (int start = 0; start < Song.Length; start += 777)
        {
            int count = Math.Min(777, Song.Length - start);
            Song.Stems.CopyTo(start, stems, 0, count);
            Song.Mix.CopyTo(start, mix, 0, count);
            estimates.CopyTo(start, block, 0, count);
            scorer.Add(stems, mix, block, count);
        }

        Assert.Equal(Song.Score(estimates).Objects, scorer.Finish().Objects);
    }

    [Fact]
    public void Remix_scores_are_those_of_ten_different_remixes_rendered_sample_by_sample()
    {
        BusBlock estimates = Song.Through(new ImageSystem(stepDb: 48));
        Range scored = Scorer.EdgeSamples..^Scorer.EdgeSamples;
        Matrix<double> Rows(BusBlock block) =>
            CreateMatrix.DenseOfRows(
                Enumerable.Range(0, 6).Select(row => block.Channel(row)[scored].ToArray().Select(x => (double)x)));
        var (stems, errors) = (Rows(Song.Stems), Rows(estimates) - Rows(Song.Stems));
        var desks = RemixTest.Desks(stems.TransposeAndMultiply(stems).ToArray()).ToArray();

        IReadOnlyList<double> sdrs = Song.Score(estimates).RemixSdrs;

        Assert.Equal(10, sdrs.Distinct().Count());
        Assert.All(desks, (desk, remix) =>
        {
            double sdr = 20 * Math.Log10((desk * stems).FrobeniusNorm() / (desk * errors).FrobeniusNorm());
            Assert.Equal(sdr, sdrs[remix], tolerance: 0.01);
            Matrix<double> first = stems.SubMatrix(0, 2, 0, stems.ColumnCount);
            double firstGain = (desk.SubMatrix(0, 2, 0, 2) * first).FrobeniusNorm() / first.FrobeniusNorm();
            Assert.InRange(20 * Math.Log10(firstGain), -6.01, 3.01);
        });
    }
}
