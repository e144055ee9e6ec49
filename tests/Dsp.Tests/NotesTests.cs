using CsCheck;

namespace Ussr.Dsp.Tests;

/// <summary>Presets, colours, terms and the request not to export.</summary>
public class NotesTests
{
    private static readonly string[] Names = ["bass", "drums", "keys, pads", "a=b"];

    private static readonly ArtistNotes Usual = new(
        [Parse("Instrumental:a=b=mute"), Parse("Practice:bass=mute,drums=+3,drums=L40")],
        new Dictionary<int, Colour> { [0] = new(255, 128, 0), [3] = new(1, 2, 3) },
        "For listening only. © Søren <b>&</b> ソロ", asksNotToExport: true);

    private static readonly ArtistNotes Longest = new(
        Enumerable.Range(0, ArtistNotes.MaxPresets).Select(number => new Preset(
            $"{number}".PadRight(Preset.MaxTitleBytes, 'x'),
            [.. Enumerable.Repeat(new ObjectSetting(-number, 0.5, IsSoloed: true), Format.MaxObjects)])),
        Enumerable.Range(0, Format.MaxObjects).ToDictionary(index => index, _ => new Colour(9, 9, 9)),
        new string('y', ArtistNotes.MaxTermsBytes), asksNotToExport: true);

    [Theory]
    [InlineData("A:bass=mute", 0, 0, 0, true, false)]
    [InlineData("A:drums=SOLO,bass=-1", 1, 0, 0, false, true)]
    [InlineData("A: drums = +3 dB , drums=L40", 1, 3, -0.4, false, false)]
    [InlineData("A:bass=-6,5,drums=2", 0, -6.5, 0, false, false)]
    [InlineData("A:bass=1,keys, pads=R100", 2, 0, 1, false, false)]
    [InlineData("A:a=b=-99", 3, -60, 0, false, false)]
    [InlineData("A:", 0, 0, 0, false, false)]
    public void A_preset_is_read_as_it_was_typed(
        string text, int index, double gainDb, double pan, bool isMuted, bool isSoloed) =>
        Assert.Equal(new ObjectSetting(gainDb, pan, isMuted, isSoloed), Parse(text).Settings[index]);

    [Theory]
    [InlineData("bass=mute", "TITLE:NAME=SETTING")]
    [InlineData(":bass=mute", "needs a title")]
    [InlineData("A:bass", "'bass' has no setting")]
    [InlineData("A:flute=mute", "No object is called 'flute'")]
    [InlineData("A:bass=loud", "'loud' is no setting")]
    [InlineData("A:bass=NaN", "'NaN' is no setting")]
    [InlineData("A:bass=13", "up to +12 dB")]
    [InlineData("A:bass=L101", "L100 to R100")]
    [InlineData("A\nB:bass=mute", "one line")]
    public void A_wrong_preset_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Parse(text)).Message);

    [Fact]
    public void Notes_past_their_limits_are_refused()
    {
        static string Refusal(Func<ArtistNotes> make) => Assert.Throws<ArgumentException>(make).Message;

        Assert.Contains("at most 8", Refusal(() => new([.. Longest.Presets, Parse("Ninth:")])));
        Assert.Contains("Two presets", Refusal(() => new([Parse("Solo:"), Parse("SOLO:")])));
        Assert.Contains("500 bytes", Refusal(() => new(terms: new string('é', 251))));
        Assert.Contains("one line", Refusal(() => new(terms: "free\u202eeerf")));
    }

    [Fact]
    public void Any_bytes_give_notes_that_are_written_and_read_back_alike() =>
        Gen.Select(Gen.Int[0, Usual.Bytes.Length - 1], Gen.Byte).Array[1, 6].Sample(changes =>
        {
            byte[] bytes = Usual.Bytes.ToArray();
            foreach ((int at, byte value) in changes)
                bytes[at] = value;
            var read = ArtistNotes.FromBytes(bytes);
            Assert.Equal(read, ArtistNotes.FromBytes(read.Bytes));
        });

    [Fact]
    public void Fields_of_a_later_version_are_skipped() =>
        Assert.Equal(Usual, ArtistNotes.FromBytes([99, 2, 0, 7, 7, .. Usual.Bytes]));

    [Theory]
    [InlineData(Delivery.Bits24, 24)]
    [InlineData(Delivery.Bits16, 16)]
    [InlineData(Delivery.SidecarOnly, 16)]
    public void Notes_reach_a_listener_who_starts_anywhere_and_cost_under_a_third_of_a_decibel(
        Delivery delivery, int bits)
    {
        var settings = new EncoderSettings { Delivery = delivery, SidecarKbpsPerObject = 32 };
        Encoded with = Encoded.From(Quartet, settings with { Notes = Usual });
        Sidecar? sidecar = delivery == Delivery.SidecarOnly ? Sidecar.Parse(with.Sidecar) : null;
        var decoder = new Decoder(Rate) { Sidecar = sidecar };
        double Sdr(Encoded song) =>
            Decoded.From(song.Mix.Exported(bits), sidecar is null ? null : song.Sidecar).Sdrs(Quartet).Average();

        Decoded.Through(decoder, with.Mix.Exported(bits).Cut(60_001..(60_001 + 5 * Rate / 2)));

        ArtistNotes heard = decoder.Notes.Read();
        Assert.Equal((Usual.Terms, true), (heard.Terms, heard.AsksNotToExport));
        Assert.Equal(Usual.Colours, heard.Colours);
        Assert.Equal(new ObjectSetting(3, -0.4), heard.FindPreset("practice")!.Settings[1]);
        Assert.Equal(Quartet.Names, Enumerable.Range(0, 4).Select(decoder.Names.Display));
        Assert.Equal(Usual, sidecar?.ReadNotes() ?? heard);
        AssertAtLeast(Sdr(Encoded.From(Quartet, settings)) - 0.3, Sdr(with), "SDR");
    }

    [Fact]
    public void The_longest_notes_arrive_whole_and_give_way_to_those_of_the_next_song()
    {
        var decoder = new Decoder(Rate);
        ArtistNotes After(AudioClip mix)
        {
            Decoded.Through(decoder, mix);
            return decoder.Notes.Read();
        }

        Assert.Equal(Longest, After(Encoded.From(Quartet, new() { Notes = Longest }).Mix));
        Assert.Equal(Usual, After(Encoded.From(Quartet, new() { Notes = Usual }).Mix));
        Assert.Equal(ArtistNotes.None, After(Mix));
    }

    private static Preset Parse(string text) =>
        Preset.Parse(text, name => Names.Index().Where(known => known.Item == name).Select(known => known.Index));
}
