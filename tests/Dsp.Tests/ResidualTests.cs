namespace Ussr.Dsp.Tests;

public class ResidualTests
{
    [Fact]
    public void More_bits_never_lower_the_quality_and_the_rate_is_kept()
    {
        double last = double.NegativeInfinity;
        foreach (double kbps in new[] { 4, 6, 8, 10, 12, 14, 16, 20, 24, 32, 48, 64, 128 })
        {
            Encoded encoded = Sidecar(Quartet, kbps);
            double sdr = Decoded.From(encoded.Mix, encoded.Sidecar).Sdrs(Quartet).Average();

            AssertAtLeast(last, sdr, $"SDR at {kbps} kbit/s");
            Assert.InRange(encoded.Sidecar.Length * 8e-3 / 4 / 4, 0.5 * kbps, kbps);
            last = sdr;
        }
        AssertAtLeast(35, last, "SDR at the highest rate");
    }

    [Fact]
    public void Sixteen_busy_objects_at_16_bits_degrade_smoothly()
    {
        double last = double.PositiveInfinity;
        foreach (int count in new[] { 4, 8, 12, 16 })
        {
            Song song = Band(count, 2);
            AudioClip mix = Encoded.From(song, new() { Delivery = Delivery.Bits16 }).Mix.Exported(16, dither: true);

            Decoded decoded = Decoded.From(mix);

            double sdr = decoded.Sdrs(song).Average();
            Assert.InRange(decoded.Count(FrameOutcome.Intact), decoded.Frames.Length - 1, decoded.Frames.Length);
            Assert.InRange(sdr, 4, last);
            last = sdr;
        }
    }

    [Fact]
    public void A_quiet_part_solos_about_as_well_as_a_loud_one()
    {
        Song song = Song.Of([Quartet.Stems[0], Quartet.Stems[1], Quartet.Stems[2].Scaled(0.05)]);
        Encoded encoded = Sidecar(song, 32);

        double[] sdrs = Decoded.From(encoded.Mix, encoded.Sidecar).Sdrs(song);

        AssertAtLeast(sdrs[1] - 4, sdrs[2], "SDR of the part 26 dB down");
    }

    [Fact]
    public void Bands_that_get_no_bits_are_filled_to_their_power()
    {
        double[] hiss = Noise(5, 0.002, 3 * Rate);
        AudioClip hissingBass = Tone(80, 0.3, 3).Panned(47).Plus(hiss.Panned(47));
        Song song = Song.Of([.. Quartet.Stems.Select(stem => stem.Cut(..hiss.Length)), hissingBass]);
        Encoded encoded = Sidecar(song, 16);
        double Treble(AudioClip clip) => clip.Cut(4096..^4096)
            .Each(x => [.. x.Zip(x.Skip(1), x.Skip(2)).Select(t => t.First - 2 * t.Second + t.Third)]).Energy;
        double Level(Separator separator) =>
            Decibels(Treble(Decoded.From(encoded.Mix, encoded.Sidecar, separator).Objects[4]) / Treble(song.Stems[4]));

        Assert.InRange(Level(Separator.Pcmv), -2, 1);
        Assert.InRange(Level(Separator.Wiener), -60, Level(Separator.Pcmv) - 1);
    }

    [Fact]
    public void A_drum_has_no_echo_before_its_strokes()
    {
        const int Apart = 15_111;
        double[] drum = [.. Noise(1, 0.4, Mix.Length).Select((x, n) => x * (Math.Exp(-(n % Apart) / 700.0) + 1e-4))];
        Song song = Song.Of([drum.Panned(45), .. Quartet.Stems]);
        Encoded encoded = Sidecar(song, 24);

        AudioClip decoded = Decoded.From(encoded.Mix, encoded.Sidecar).Objects[0];

        for (int stroke = Apart; stroke < Mix.Length - 4096; stroke += Apart)
        {
            double echo = decoded.Cut((stroke - 1024)..(stroke - 128)).Energy;
            double struck = decoded.Cut(stroke..(stroke + 896)).Energy;
            AssertAtLeast(50, Decibels(struck / echo), $"The stroke at {stroke} over its echo");
        }
    }

    [Fact]
    public void Stems_that_cancel_in_the_mix_come_back_whole()
    {
        AudioClip bass = Tone(55, 0.2, 1).Panned(45), kick = Tone(57, -0.2, 1).Panned(45);
        Song song = Song.Of(bass, kick, Melody(1, 1).Panned(20).Scaled(0.1), Melody(2, 1).Panned(70).Scaled(0.1));
        Encoded encoded = Sidecar(song, 64);

        double[] sdrs = Decoded.From(encoded.Mix, encoded.Sidecar).Sdrs(song, (Rate / 2 - 1024)..(Rate / 2 + 1024));

        AssertAtLeast(25, sdrs.Min(), "SDR while they cancel");
    }

    private static Encoded Sidecar(Song song, double kbps) =>
        Encoded.From(song, new() { Delivery = Delivery.SidecarOnly, SidecarKbpsPerObject = kbps });
}
