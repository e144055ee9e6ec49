using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Rendering;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Tests;

/// <summary>Version 1 is frozen. See <see cref="Golden"/>.</summary>
public class GoldenTests
{
    public static MatrixTheoryData<string, Separator> Mixes { get; } =
        new(["24-bit", "16-bit", "description", "scattered", "sidecar"], [Separator.Pcmv, Separator.Wiener]);

    [Theory]
    [MemberData(nameof(Mixes))]
    public void A_released_mix_gives_the_same_names_and_objects(string name, Separator separator)
    {
        var mix = AudioClip.Read(Golden.Path($"{name}.flac"));
        var decoder = new Decoder(mix.SampleRate) { Separator = separator };
        if (name == "sidecar")
            decoder.Sidecar = Sidecar.Parse(File.ReadAllBytes(Golden.Path("sidecar.ussr")));
        string table = $"{name}.{separator}".ToLowerInvariant();

        Decoded decoded = Decoded.Through(decoder, mix);

        int[] stems = name == "scattered" ? [1, 4, 9, 15] : [.. Enumerable.Range(0, Golden.Names(table).Length)];
        Assert.Equal(Golden.Names(table), stems.Select(decoder.Names.Display));
        Assert.All(decoded.Frames, frame => Assert.Equal(FrameOutcome.Intact, frame.Outcome));
        Golden.AssertSamples(table, stems.Select(stem => (decoded.Objects[stem].Left, decoded.Objects[stem].Right)));
    }

    [Theory]
    [InlineData("16-bit.flac", null)]
    [InlineData("plain.flac", "plain.ussr")]
    public void A_released_song_gives_the_same_notes(string mixName, string? sidecarName)
    {
        var mix = AudioClip.Read(Golden.Path($"Notes/{mixName}"));
        var decoder = new Decoder(mix.SampleRate);
        if (sidecarName is not null)
            decoder.Sidecar = Sidecar.Parse(File.ReadAllBytes(Golden.Path($"Notes/{sidecarName}")));

        Decoded.Through(decoder, mix);

        ArtistNotes notes = decoder.Notes.Read();
        Assert.Equal(["No flute", "<b>ソロ</b>"], notes.Presets.Select(preset => preset.Title));
        Assert.Equal([default, default, new(IsMuted: true), .. new ObjectSetting[14]], notes.Presets[0].Settings);
        Assert.Equal([new(-6.5, -0.4, IsSoloed: true), .. new ObjectSetting[16]], notes.Presets[1].Settings);
        Assert.Equal(["0 #FF8000", "2 #000040"], notes.Colours.Select(entry => $"{entry.Key} {entry.Value}"));
        Assert.Equal(("© The USSR authors. <i>Listen</i> & enjoy.", true), (notes.Terms, notes.AsksNotToExport));
    }

    /// <summary>The mixes have only some of the rates and resolutions. Made-up frames reach the others.</summary>
    [Theory]
    [InlineData(32_000)]
    [InlineData(44_100)]
    [InlineData(48_000)]
    [InlineData(88_200)]
    [InlineData(96_000)]
    [InlineData(176_400)]
    [InlineData(192_000)]
    public void Any_frame_gives_the_same_integers(int rate)
    {
        Resolution[] ladder = Resolution.Ladder(rate);
        var (sum, count) = (new Crc32(), 0);

        for (int frame = 0; frame < Golden.MadeUpFrameCount; frame++)
        {
            List<int> values = Symbols.Of(Golden.MadeUpFrame(frame), ladder).Values;
            sum.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
            count += values.Count;
        }

        Assert.Contains(
            $"{rate}\t{count}\t{sum.GetCurrentHashAsUInt32():x8}",
            File.ReadAllLines(Golden.Path("expected/integers.tsv")));
    }

    /// <summary>The mixes' attacks come out of near silence, and so say little about the ceiling.</summary>
    [Fact]
    public void An_attack_is_gated_as_the_format_says()
    {
        var samples = new StereoBuffer<float>(Format.FrameSamples);
        Array.Fill(samples.Left, 1);
        const double Held = 2 * 0.1, Halfway = (1 + Held) / 2;

        default(AttackGate).Apply(new Attack(QuietBlocks: 4, Ceiling: 10), gain: 2, samples);

        (int Sample, double Gain)[] expected = [(31, Halfway), (63, Held), (191, Held), (223, Halfway), (255, 1)];
        Assert.All(expected, point => Assert.Equal(point.Gain, samples.Left[point.Sample], 1e-6));
    }
}
