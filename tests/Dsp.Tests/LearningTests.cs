namespace Ussr.Dsp.Tests;

/// <summary>What an encoder learns of a chain and its stems as it plays.</summary>
[Slow]
public class LearningTests
{
    private static readonly Song Long = Band(4, seconds: 12);
    private static readonly Range LastSeconds = ^(3 * Rate)..^4096;

    [Fact]
    public void It_says_while_it_is_learning_and_a_plain_sum_needs_none()
    {
        var encoder = new Encoder(Rate);
        MatchState After(Song stems, AudioClip master) => Encoded.Through(encoder, stems, master).Encoder.Status.Match;
        AudioClip master = Long.Mastered().Sum();

        Assert.Equal(MatchState.Learning, After(Long.Each(stem => stem.Cut(..Rate)), master.Cut(..Rate)));
        Assert.Equal(MatchState.Learnt, After(Long, master));
        Assert.Equal(MatchState.PlainSum, After(Long, Long.Sum()));
    }

    [Fact]
    public void A_chain_that_is_changed_while_it_plays_is_followed()
    {
        Song before = Long.Mastered("width limit"), after = Long.Mastered("eq multiband limit");
        Song heard =
            Song.Of([.. before.Stems.Zip(after.Stems, (a, b) => a.Cut(..(7 * Rate)).Then(b.Cut((7 * Rate)..)))]);

        AssertAtLeast(24, Objects(Long, heard.Sum()).Sdrs(heard, LastSeconds).Average(), "SDR after the change");
    }

    [Fact]
    public void A_fader_that_is_moved_after_a_stem_has_left_is_followed()
    {
        double[] fader = [.. Enumerable.Range(0, Long.Length).Select(n => n < 6 * Rate ? 1 : 0.4)];
        Song heard = (Long with { Stems = [Long.Stems[0].Times(fader), .. Long.Stems[1..]] }).Mastered("limit");

        AssertAtLeast(25, Objects(Long, heard.Sum()).Sdrs(heard, LastSeconds).Min(), "SDR after the move");
    }

    [Theory]
    [InlineData(1105)]
    [InlineData(-9000)]
    [InlineData(23)]
    public void Each_stem_gets_its_own_level_pan_polarity_and_lead(int late)
    {
        AudioClip[] all = Long.Stems;
        AudioClip moved = late > 0 ? all[3].Padded(late, 0).Cut(..^late) : all[3].Cut(-late..).Padded(0, -late);
        AudioClip centred = all[2].Plus(all[2] with { Left = all[2].Right, Right = all[2].Left });
        Song stems = Song.Of(all[0].Scaled(0.5), all[1].Scaled(-1), centred, moved), heard = Long.Mastered("limit");

        Encoded encoded = Encoded.From(stems, new(), heard.Sum());

        StemFit[] fits = [.. Enumerable.Range(0, 4).Select(encoded.Encoder.Fit)];
        AssertAtLeast(25, Decoded.From(encoded.Mix).Sdrs(heard, LastSeconds).Min(), "SDR");
        Assert.Equal(6.02, fits[0].GainDb - fits[3].GainDb, 0.2);
        Assert.Equal([false, true, false, false], fits.Select(fit => fit.IsInverted));
        Assert.Equal(14.0 / 45 - 1, fits[2].Pan, 0.02);
        Assert.Equal(-late, fits[3].LeadSamples - fits[0].LeadSamples);
    }

    [Fact]
    public void A_stem_that_is_not_in_the_mix_is_named_and_left_silent()
    {
        Song heard = Song.Of(Long.Stems[..3]).Mastered("eq limit");

        Encoded encoded = Encoded.From(Long, new(), heard.Sum());

        Assert.Equal(
            [false, false, false, true], Enumerable.Range(0, 4).Select(stem => encoded.Encoder.Stem(stem).IsMissing));
        Assert.Equal(0, Decoded.From(encoded.Mix).Objects[3].Cut(LastSeconds).Peak);
    }

    [Fact]
    public void A_limiter_that_is_mostly_idle_costs_nothing_when_it_wakes()
    {
        double[] gains =
            [.. Enumerable.Range(0, Long.Length).Select(n => 1 - 0.5 * Math.Max(double.SinPi(n / 66_000.0) - 0.5, 0))];
        Song heard = Long.Each(stem => stem.Times(gains));

        Assert.Equal(
            Objects(Long, Long.Sum()).Sdrs(Long).Average(), Objects(Long, heard.Sum()).Sdrs(heard).Average(), 1.0);
    }

    [Fact]
    public void What_a_matcher_has_learnt_makes_an_encoder_right_from_the_start()
    {
        Song heard = Quartet.Mastered();
        var matcher = new Matcher(Rate);
        var stems = new BusBlock(4, Quartet.Length);
        Encoded.Fill(stems, Quartet, 0);
        matcher.Process(heard.Sum().Left, heard.Sum().Right, stems, objects: null);
        var memory = new MatchMemory();
        matcher.Remember(memory);
        var encoder = new Encoder(Rate);
        encoder.Recall(MatchMemory.Parse(memory.ToBytes())!);

        double Opening(Encoded encoded) => Decoded.From(encoded.Mix).Sdrs(heard, 4096..Rate).Average();
        AssertAtLeast(Opening(Encoded.From(Quartet, new(), heard.Sum())) + 10,
            Opening(Encoded.Through(encoder, Quartet, heard.Sum())), "SDR");
    }

    [Fact]
    public void A_stems_own_filter_is_kept_in_the_memory()
    {
        (Song stems, AudioClip master, Song heard) = RealMasters.Of("reggae", MasterCase.StemMastered);
        var memory = new MatchMemory();
        Encoded first = Encoded.From(stems, new(), master);
        first.Encoder.Remember(memory);
        byte[] bytes = memory.ToBytes();
        var reopened = new Encoder(Rate);

        reopened.Recall(MatchMemory.Parse(bytes)!);
        reopened.Remember(memory);

        Assert.InRange(bytes.Length, 50_000, 80_000);
        Assert.Equal(bytes, memory.ToBytes());
        AssertAtLeast(24, Decoded.From(Encoded.Through(reopened, stems, master).Mix).Sdrs(heard).Average(), "SDR");
    }

    [Fact]
    public void A_memory_that_is_damaged_is_refused_and_one_of_another_rate_is_passed_over()
    {
        var memory = new MatchMemory();
        Encoded.From(Quartet, new(), Quartet.Mastered().Sum()).Encoder.Remember(memory);
        byte[] bytes = memory.ToBytes();
        var other = new Encoder(48_000);
        other.Recall(memory);
        other.Remember(memory);

        Assert.Empty(memory.ToBytes());
        Assert.Null(MatchMemory.Parse(bytes.AsSpan(1)));
        bytes[bytes.Length / 2] ^= 1;
        Assert.Null(MatchMemory.Parse(bytes));
    }

    [Fact]
    public void A_matcher_gives_each_stem_as_it_sounds_in_the_master_at_its_latency()
    {
        Song heard = Quartet.Mastered("limit");
        AudioClip master = heard.Sum();
        BusBlock stems = new(4, Quartet.Length), objects = new(4, Quartet.Length);
        Encoded.Fill(stems, Quartet, 0);

        new Matcher(Rate).Process(master.Left, master.Right, stems, objects);

        static double[] Late(Span<float> channel) =>
            [.. channel[Matcher.LatencySamples..].ToArray().Select(x => (double)x)];
        var second = new AudioClip(Rate, Late(objects.Left(1)), Late(objects.Right(1)));
        AssertAtLeast(40, heard.Stems[1].Cut(..second.Length).SdrOf(second), "SDR");
    }

    [Fact]
    public void A_mastered_song_comes_out_the_same_at_any_block_size()
    {
        AudioClip master = Quartet.Mastered().Sum();
        AssertSameBits(
            Encoded.From(Quartet, new(), master).Mix, Encoded.From(Quartet, new(), master, blockSamples: 77).Mix);
    }

    [Fact]
    public void The_meter_counts_what_the_match_missed_and_says_what_muting_leaves()
    {
        Song heard = Long.Mastered();
        var encoder = new Encoder(Rate);
        Decoded decoded = Decoded.From(Encoded.Through(encoder, Long, heard.Sum()).Mix);
        AudioClip backing = heard.Sum().Plus(heard.Stems[0], -1);
        AudioClip muted = decoded.Objects[1].Plus(decoded.Objects[2]).Plus(decoded.Objects[3])
            .Plus(decoded.Objects[Format.RestIndex]);
        Range metered = ^(2 * Rate)..^4096;

        Assert.Equal(decoded.Sdrs(heard, metered).Average(),
            Enumerable.Range(0, 4).Average(stem => encoder.Stem(stem).QualityDb), 3.0);
        Assert.Equal(-backing.SdrOf(muted, metered), encoder.Stem(0).MutedDb, 3.0);
    }

    [Fact]
    public void The_peak_of_Rest_is_its_largest_sample()
    {
        var encoder = new Encoder(Rate);
        AudioClip tone = Tone(1000, 0.5, 1).Panned(0);

        encoder.Process(tone.Left, tone.Right, new BusBlock(0, tone.Length));

        Assert.Equal(0.5, encoder.Stem(Format.RestIndex).Peak, 0.01);
    }

    private static Decoded Objects(Song stems, AudioClip master) =>
        Decoded.From(Encoded.From(stems, new(), master).Mix);
}
