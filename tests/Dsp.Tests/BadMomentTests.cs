namespace Ussr.Dsp.Tests;

/// <summary>No single frame is far worse than those around it.</summary>
[Slow]
public class BadMomentTests
{
    [Theory]
    [InlineData("francium", 24, 560, "claps", 40)] // a beam between two near angles raises the watermark's noise
    [InlineData("francium", 24, 330, "minilogue-synth", 46)]
    [InlineData("whiptails", 24, 400, "synth2", 35)] // a stroke comes just as its gate opens
    [InlineData("reggae", 16, 200, "bass", 29)] // a kick in the next frame leaks into a band that seems certain
    [InlineData("reggae", 16, 500, "drums", 32)]
    public void An_objects_worst_frame_stays_far_under_its_loudest(
        string name, int bits, int firstHop, string stem, double leastDb)
    {
        const int Hop = Format.HopSamples, Hops = 140, EdgeHops = Clips.EdgeSamples / Hop;
        Song song = Song.Read(Checkout.Shared($"songs/{name}"));
        song = song.Each(each => each.Cut((firstHop * Hop)..Math.Min((firstHop + Hops) * Hop, each.Length)));
        int index = Array.IndexOf(song.Names, stem);
        var settings = new EncoderSettings { Delivery = bits == 16 ? Delivery.Bits16 : Delivery.Bits24 };

        AudioClip error = Decoded.From(Encoded.From(song, settings).Mix.Exported(bits)).Objects[index]
            .Plus(song.Stems[index], -1);

        static double LoudestHop(AudioClip clip) => Enumerable.Range(EdgeHops, clip.Length / Hop - 2 * EdgeHops)
            .Max(hop => clip.Cut((hop * Hop)..((hop + 1) * Hop)).Energy);
        AssertAtLeast(leastDb, Decibels(LoudestHop(song.Stems[index]) / LoudestHop(error)), stem);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    [InlineData(450)]
    public void A_bass_that_comes_in_does_not_spoil_the_frame_before_it(int intoHop)
    {
        const int Hop = Format.HopSamples, Entry = 70 * Hop, Bass = 0, Drums = 1;
        Song song = Song.Read(Checkout.Shared("songs/reggae")).Each(stem => stem.Cut(200_000..330_000));
        song.Stems[Bass] = song.Stems[Bass].Times(
            [.. Enumerable.Range(0, song.Length).Select(n => Math.Clamp((n - Entry - intoHop) / 100.0, 0, 1))]);

        AudioClip error = Decoded.From(Encoded.From(song, new()).Mix.Exported(24)).Objects[Drums]
            .Plus(song.Stems[Drums], -1);

        double usual = error.Cut((Entry + 4 * Hop)..(Entry + 44 * Hop)).Energy / 40;
        Assert.InRange(Decibels(error.Cut((Entry - Hop)..Entry).Energy / usual), -20, 10);
    }
}
