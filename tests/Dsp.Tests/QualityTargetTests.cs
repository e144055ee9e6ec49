namespace Ussr.Dsp.Tests;

public class QualityTargetTests
{
    private static readonly Song Sextet = Band(6, seconds: 3, seed: 7);

    [Theory]
    [InlineData(Delivery.Bits24, 12)]
    [InlineData(Delivery.Bits24, 24)]
    [InlineData(Delivery.Bits16, 10)]
    [InlineData(Delivery.SidecarOnly, 16)]
    public void Every_object_comes_within_2_dB_of_the_figure(Delivery delivery, double decibels)
    {
        Decoded decoded = Released(Sextet, delivery, new QualityTarget { AllDb = decibels });

        Assert.All(decoded.Sdrs(Sextet), sdr => Assert.Equal(decibels, sdr, 2.0));
    }

    [Fact]
    public void A_low_figure_makes_the_watermark_fainter_and_leaves_a_sidecar_beside_it_whole()
    {
        static (double MixToNoiseDb, byte[] Sidecar) Encode(QualityTarget quality)
        {
            using var file = new MemoryStream();
            var encoder = new Encoder(Rate)
            {
                Settings = new() { Delivery = Delivery.Bits16, Quality = quality },
                Sidecar = new SidecarWriter(file, Rate),
            };
            return (Sextet.Sum().SdrOf(Encoded.Through(encoder, Sextet).Mix), file.ToArray());
        }

        var (full, rough) = (Encode(default), Encode(new QualityTarget { AllDb = 10 }.WithStem(1, 5)));

        AssertAtLeast(full.MixToNoiseDb + 6, rough.MixToNoiseDb, "Mix to noise");
        Assert.Equal(full.Sidecar, rough.Sidecar);
    }

    [Fact]
    public void One_stem_can_be_given_more_than_the_others()
    {
        double[] sdrs =
            Released(Sextet, Delivery.Bits24, new QualityTarget { AllDb = 12 }.WithStem(2, 30)).Sdrs(Sextet);

        Assert.All(sdrs.Index(), each => Assert.Equal(each.Index == 2 ? 30 : 12, each.Item, 2.0));
    }

    [Fact]
    public void A_figure_that_there_is_no_room_for_gets_what_there_is()
    {
        double[] usual = Released(Sextet, Delivery.Bits16, default).Sdrs(Sextet);

        double[] all = Released(Sextet, Delivery.Bits16, new QualityTarget { AllDb = 60 }).Sdrs(Sextet);
        double[] one = Released(Sextet, Delivery.Bits16, default(QualityTarget).WithStem(0, 60)).Sdrs(Sextet);

        AssertAtLeast(usual.Average() - 1, all.Average(), "The mean");
        AssertAtLeast(usual[0] + 3, one[0], "The stem");
    }

    [Theory]
    [Slow]
    [InlineData("falcon69", null, 10)]
    [InlineData("reggae", null, 15)]
    [InlineData("beat", 30.0, 12)]
    public void A_stem_that_is_held_back_is_no_better_as_the_mix_less_the_others(
        string name, double? allDb, double vocalDb)
    {
        Song song = Song.Read(Checkout.Shared($"songs/{name}")).Each(stem => stem.Cut(..(6 * stem.SampleRate)));
        int vocal = Array.IndexOf(song.Names, "vocals");
        var quality = new QualityTarget { AllDb = allDb }.WithStem(vocal, vocalDb);
        AudioClip mix = Encoded.From(song, new() { Quality = quality }).Mix.Exported(24);

        foreach (Separator separator in Enum.GetValues<Separator>())
        {
            AudioClip[] objects = Decoded.From(mix, separator: separator).Objects;
            AudioClip left = objects[..song.Stems.Length].Where((_, index) => index != vocal)
                .Aggregate(mix, (sum, other) => sum.Plus(other, -1));
            Assert.Equal(vocalDb, song.Stems[vocal].SdrOf(objects[vocal]), 2.0);
            Assert.InRange(song.Stems[vocal].SdrOf(left), 0, vocalDb + 2);
        }
    }

    [Theory]
    [InlineData(2.9)]
    [InlineData(61)]
    [InlineData(double.NaN)]
    public void A_figure_out_of_range_is_refused(double decibels)
    {
        Assert.Contains(
            "3 to 60", Assert.Throws<ArgumentException>(() => new QualityTarget { AllDb = decibels }).Message);
        Assert.Throws<ArgumentException>(() => default(QualityTarget).WithStem(0, decibels));
    }

    private static Decoded Released(Song song, Delivery delivery, QualityTarget quality)
    {
        Encoded encoded = Encoded.From(song, new() { Delivery = delivery, Quality = quality });
        return Decoded.From(
            encoded.Mix.Exported(delivery == Delivery.Bits16 ? 16 : 24),
            delivery == Delivery.SidecarOnly ? encoded.Sidecar : null);
    }
}
