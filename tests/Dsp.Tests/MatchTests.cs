namespace Ussr.Dsp.Tests;

public class MatchTests
{
    private static readonly Range AfterLearning = Rate..^4096;

    [Fact]
    public void Stems_that_sum_to_the_mix_leave_no_rest()
    {
        Encoded encoded = Encoded.From(Quartet, new(), Quartet.Sum().Exported(16, dither: true));

        Assert.False(encoded.Encoder.Stem(Format.RestIndex).Present);
        Assert.Equal(0b1111, Decoded.From(encoded.Mix).Status.PresentObjects);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Objects_come_back_as_they_sound_in_the_master(int polarity)
    {
        Song mastered = Mastered(Quartet).Each(stem => stem.Scaled(polarity));

        Decoded decoded = Decoded.From(Encoded.From(Quartet, new(), mastered.Sum()).Mix.Exported(24));

        AssertAtLeast(25, decoded.Sdrs(mastered, AfterLearning).Min(), "SDR");
    }

    [Fact]
    public void An_unrouted_stem_becomes_rest()
    {
        Song mastered = Mastered(Quartet);

        Encoded encoded = Encoded.From(Song.Of(Quartet.Stems[..3]), new(), mastered.Sum());
        Decoded decoded = Decoded.From(encoded.Mix.Exported(24));

        AssertAtLeast(18, decoded.Sdrs(mastered, AfterLearning)[..3].Average(), "SDR");
        AssertAtLeast(13, mastered.Stems[3].SdrOf(decoded.Objects[Format.RestIndex], AfterLearning), "SDR of Rest");
        Assert.InRange(encoded.Encoder.Status.RestToMixDb, -9, -3);
    }

    [Fact]
    public void With_no_stems_the_whole_mix_is_rest()
    {
        Song nothing = Song.Of(Clips.Silence(Rate, Mix.Length));

        Decoded decoded = Decoded.From(Encoded.Through(new Encoder(Rate), nothing, Quartet.Sum()).Mix);

        Assert.Equal(1 << Format.RestIndex, decoded.Status.PresentObjects);
    }

    [Fact]
    public void Stems_may_start_late_stop_or_stay_silent_when_the_encoder_sums_them()
    {
        AudioClip[] all = Quartet.Stems;
        AudioClip late = all[1].Cut(60_000..).Padded(60_000, 0), stopping = all[2].Cut(..^70_000).Padded(0, 70_000);
        Song song = Song.Of(all[0], late, stopping, all[3].Scaled(0), all[3]);

        AudioClip mix = Encoded.From(song, new() { MixSource = MixSource.SumOfStems }, master: all[0]).Mix;
        Decoded decoded = Decoded.From(mix);

        AssertAtLeast(40, song.Sum().SdrOf(mix), "Mix to noise");
        Assert.All(decoded.Sdrs(song).Where((_, i) => i != 3), sdr => AssertAtLeast(25, sdr, "SDR"));
        Assert.Equal(0, decoded.Objects[1].Cut(..57_000).Peak);
        Assert.Equal(0, decoded.Objects[2].Cut(^67_000..).Peak);
        Assert.Equal(0, decoded.Objects[3].Peak);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(512)]
    [InlineData(5000)]
    [InlineData(Encoder.MaxStemLeadSamples)]
    public void Early_stems_are_absorbed_and_the_next_pass_is_right_from_its_start(int lead)
    {
        Song mastered = Mastered(Quartet).Each(stem => stem.Padded(lead, 0));
        Encoded first = Encoded.From(Quartet, new(), mastered.Sum());
        var restored = new Encoder(Rate) { StemLeadSamples = first.Encoder.StemLeadSamples };

        Decoded second = Decoded.From(Encoded.Through(restored, Quartet, mastered.Sum()).Mix);

        Assert.Equal((lead, 0), (first.Encoder.StemLeadSamples, first.Encoder.Status.StemsLateSamples));
        AssertAtLeast(20, Decoded.From(first.Mix).Sdrs(mastered, (2 * Rate)..^4096).Min(), "SDR of the first pass");
        AssertAtLeast(20, second.Sdrs(mastered).Min(), "SDR of the second");
    }

    [Fact]
    public void Late_stems_are_reported()
    {
        Song late = Quartet.Each(stem => stem.Padded(Encoder.LatencySamples, 0));

        Encoded encoded = Encoded.From(late, new(), Quartet.Sum());

        Assert.Equal(Encoder.LatencySamples, encoded.Encoder.Status.StemsLateSamples);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70_001)]
    [InlineData(-33_333)]
    public void The_offset_of_a_master_is_found_to_the_sample(int offset)
    {
        AudioClip master = Mastered(Quartet).Sum().Padded(Math.Max(offset, 0), 0).Cut(Math.Max(-offset, 0)..)
            .Padded(0, Rate);

        Assert.Equal(offset, OffsetOf(master));
    }

    [Fact]
    public void A_master_of_another_song_has_no_offset() => Assert.Null(OffsetOf(Band(4, 4, seed: 50).Sum()));

    [Fact]
    public void An_audition_is_what_a_listener_gets_and_the_meter_says_how_good()
    {
        var encoder = new Encoder(Rate) { Settings = new() { Delivery = Delivery.Bits16 } };
        Encoded encoded = Encoded.Through(encoder, Quartet);
        double estimate = encoder.Stem(1).QualityDb;
        AudioClip Heard(Action<Encoder> set)
        {
            encoder.Reset();
            set(encoder);
            return Encoded.Through(encoder, Quartet).Mix;
        }
        AudioClip decoded = Decoded.From(encoded.Mix).Objects[1];
        double quality = Quartet.Stems[1].SdrOf(decoded);

        Assert.Equal(quality, Quartet.Stems[1].SdrOf(Heard(e => e.AuditionObject = 1)), 1.0);
        Assert.Equal(quality, estimate, 4.0);
        AudioClip watermark = encoded.Mix.Plus(Quartet.Sum(), -1);
        AssertAtLeast(100, watermark.SdrOf(Heard(e => e.AuditionWatermark = true)), "The watermark alone");
    }

    private static Song Mastered(Song song)
    {
        Song shelved = song.Each(Bus.Shelved);
        double[] gains = Bus.LimiterGains(shelved.Sum(), 9);
        return shelved.Each(stem => stem.Times(gains));
    }

    private static int? OffsetOf(AudioClip master)
    {
        static float[] Mono(AudioClip clip) =>
            [.. clip.Left.Zip(clip.Right, (l, r) => (float)(l + r)).Take(Mix.Length)];
        var finder = new OffsetFinder(2 * Rate);
        finder.Add(Mono(master), Mono(Quartet.Sum()));
        return finder.Find();
    }
}
