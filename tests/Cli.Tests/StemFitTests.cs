namespace Ussr.Cli.Tests;

/// <summary>Stems that are not quite those of their master.</summary>
[Slow]
public sealed class StemFitTests(Encodings encodings) : MasterScratchTests
{
    private const int Second = 44_100;

    [Theory]
    [InlineData("quieter", "bass: turned up 3.0 dB")]
    [InlineData("normalised", "drums: turned up 10.. dB")]
    [InlineData("inverted", "vocals: polarity inverted")]
    [InlineData("late", @"vocals: moved 1105 samples \(25.1 ms\) earlier")]
    [InlineData("nudged", "guitar: moved 7 samples .* later")]
    [InlineData("far", "drums: moved 132317 samples .* earlier")]
    [InlineData("dc", "bass: DC offset removed")]
    [InlineData("click", "click: left out, since it is not in the master")]
    [InlineData("mix", @"mix: left out, since it repeats bass \+ drums \+ guitar \+ vocals")]
    [InlineData("instrumental", @"instrumental: left out, since it repeats bass \+ drums \+ guitar\n")]
    [InlineData("copy", "vocals copy: left out, since it repeats vocals")]
    [InlineData("mono", "guitar: .*panned from 4. right to the centre")]
    [InlineData("normalised inverted late dc click mix", "vocals: .*polarity inverted, moved 1105")]
    [InlineData("normalised inverted late dc click mix limit", "vocals: .*polarity inverted, moved 1105")]
    public void A_stem_that_is_off_is_put_right_and_the_report_says_how(string faults, string said)
    {
        (double sdr, string report) = Run("reggae", faults);

        // Exact stems give 50 dB.
        AssertAtLeast(46, sdr, "Mean SDR");
        Assert.Matches(said, report);
    }

    [Theory]
    [InlineData("beat", "unpanned", 41)]
    [InlineData("beat", "unpanned normalised inverted late limit", 41)]
    [InlineData("francium", "click", 43)]
    [InlineData("francium", "normalised inverted late dc click mix limit", 43)]
    [InlineData("falcon69", "master", 28)]
    public void So_it_is_in_other_songs(string song, string faults, double leastDb) =>
        AssertAtLeast(leastDb, Run(song, faults).Sdr, "Mean SDR");

    [Theory]
    [InlineData("cut", "is cut at 0:04.00, from 0:04.00 of the stems to 0:05.00", 45)]
    [InlineData("repeated", "is cut at 0:05.00, from 0:05.00 of the stems to 0:02.00", 45)]
    [InlineData("drifting", "runs (49|50).* parts in a million slower", 45)]
    [InlineData("faster", "runs 2% faster", 45)]
    [InlineData("drifting cut limit", "(?s)slower.*is cut at 0:0(3.99|4.00)", 40)]
    public void A_master_that_is_cut_or_stretched_is_followed(string faults, string said, double leastDb)
    {
        (double sdr, string report) = Run("reggae", faults);
        AssertAtLeast(leastDb, sdr, "Mean SDR");
        Assert.Matches(said, report);
    }

    [Fact]
    public void A_stem_without_its_faders_moves_is_followed_and_one_without_its_pans_gets_a_warning()
    {
        Dictionary<string, AudioClip> stems = Stems("reggae");
        AudioClip vocals = stems["vocals"];
        AudioClip first = vocals.Faded(n => n / Second % 2), second = vocals.Faded(n => 1 - n / Second % 2);

        stems["vocals"] = first.Plus(second, 0.2);
        Assert.Empty(Encode(stems.Values.Sum(), Folder("reggae")).Error);
        AssertAtLeast(30, Score(stems), "Mean SDR");

        stems["vocals"] = first with { Right = second.Right };
        AudioClip master = Behind("saturate", stems).Values.Sum();
        Assert.Matches("a stem lacks its automation", Encode(master, Folder("reggae")).Error);
    }

    [Fact]
    public void Exact_stems_are_reported_as_such_and_lose_nothing()
    {
        Dictionary<string, AudioClip> stems = Stems("reggae");
        double withoutMaster = Score(stems, encodings.Marked("reggae").MixPath);

        Command encoding = Encode(stems.Values.Sum(), Folder("reggae"));

        Assert.Matches(
            @"Master +in line with the stems\n +Match +exact\n +Rest +the stems leave nothing out", encoding.Output);
        Assert.Equal(withoutMaster, Score(stems), 0.1);
    }

    private static AudioClip Mono(AudioClip clip) =>
        clip.Plus(clip with { Left = clip.Right, Right = clip.Left }).Scaled(0.5);

    /// <summary>Plays a clip at another speed, through a long windowed sinc.</summary>
    private static AudioClip Stretched(AudioClip clip, double step) => clip.Each(samples =>
        [.. Enumerable.Range(0, (int)(samples.Length / step)).Select(n =>
        {
            const int Reach = 24;
            double at = n * step + 1e-9, sum = 0, sine = double.SinPi(at - (int)at + Reach) / Math.PI;
            for (int k = (int)at - Reach; k <= (int)at + Reach + 1; k++, sine = -sine)
            {
                double x = at - k, taper = 1 - x * x / ((Reach + 1) * (Reach + 1));
                sum += k >= 0 && k < samples.Length ? samples[k] * sine / x * (taper * taper * taper * taper) : 0;
            }
            return sum;
        })]);

    private (double Sdr, string Report) Run(string song, string faults)
    {
        Dictionary<string, AudioClip> truth = Stems(song), stems = new(truth);
        (string first, string last) = (truth.Keys.First(), truth.Keys.Last());
        AudioClip sum = truth.Values.Sum();
        foreach (string fault in faults.Split(' '))
        {
            object _ = fault switch
            {
                "quieter" => stems[first] = stems[first].Scaled(Gain(-3)),
                "normalised" => stems = stems.Each(stem => stem.Scaled(1 / stem.Peak)),
                "unpanned" => stems = stems.Each(Mono),
                "inverted" => stems[last] = stems[last].Scaled(-1),
                "late" => stems[last] = stems[last].Delayed(1105),
                "nudged" => stems["guitar"] = stems["guitar"].Delayed(-7),
                "far" => stems["drums"] = stems["drums"].Delayed(3 * Second + 17),
                "dc" => stems[first] = stems[first].Each(samples => Array.ConvertAll(samples, x => x + 0.02)),
                "click" => stems["click"] = sum.Each(samples =>
                    [.. samples.Select(
                        (_, n) => 0.4 * Math.Sin(0.2 * n) * Math.Exp(-(n % (sum.SampleRate / 2)) / 300.0))]),
                "mix" => stems["mix"] = sum,
                "instrumental" => stems["instrumental"] = sum.Plus(truth[last], -1),
                "copy" => stems[$"{last} copy"] = truth[last].Scaled(0.5),
                "master" => stems["master"] = (truth = Behind(MasteringChain.Whole, truth)).Values.Sum(),
                "mono" => truth = truth.Each(Mono),
                "limit" => truth = Behind("limit", truth),
                "cut" => truth = truth.Each(stem => stem.Cut(..(4 * Second)).Then(stem.Cut((5 * Second)..))),
                "repeated" => truth = truth.Each(stem => stem.Cut(..(5 * Second)).Then(stem.Cut((2 * Second)..))),
                "drifting" => truth = truth.Each(stem => Stretched(stem.Cut(..(8 * Second)), 1 - 50e-6)),
                "faster" => truth = truth.Each(stem => Stretched(stem, 1 / 0.98)),
                _ => throw new ArgumentException($"There is no fault {fault}.", nameof(faults)),
            };
        }
        foreach ((string name, AudioClip stem) in stems)
            stem.Save(Path.Join(Scratch["stems"], name + ".wav"));
        string report = Encode(truth.Values.Sum(), Scratch["stems"]).Output;
        Log(report);
        return (Score(truth), report);
    }
}
