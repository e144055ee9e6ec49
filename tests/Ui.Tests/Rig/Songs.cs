using Ussr.Dsp;
using Ussr.Link;

namespace Ussr.Ui.Tests;

/// <summary>Plugins at work on typical material.</summary>
internal static class Songs
{
    private static readonly (string Name, double Pan)[] BandObjects =
        [("drums", 0), ("bass", 0), ("guitar", -0.55), ("keys", 0.45), ("vocals", 0), ("Rest", 0)];

    private static readonly (string Name, double Pan)[] OrchestraObjects =
    [
        ("Kick", 0), ("Snare", 0), ("Overheads", 0), ("Percussion", 0.5), ("Bass", 0), ("Rhythm guitar left", -1),
        ("Rhythm guitar right", 1), ("Piano", -0.3), ("Organ", 0.3), ("Strings", 0), ("Brass", 0.2), ("Synth", -0.2),
        ("Lead vocal", 0), ("Backing vocals", 0), ("Choir", 0), ("Effects", 0), ("Rest", 0),
    ];

    public static ObjectParameters Drums => DecoderParameters.Objects[0];

    public static ObjectParameters Guitar => DecoderParameters.Objects[2];

    public static ObjectParameters Vocals => DecoderParameters.Objects[4];

    /// <summary>For the band.</summary>
    public static ArtistNotes Notes { get; } = new(
        [
            new Preset("Instrumental", [default, default, default, default, new(IsMuted: true)]),
            new Preset("Practice", [new(3, -0.4), new(IsMuted: true)]),
            new Preset("<b>_Solo_</b>", [default, default, new(IsSoloed: true)]),
        ],
        new Dictionary<int, Colour> { [0] = new(255, 255, 255), [1] = new(0, 0, 64) },
        "Remix it for yourself, and ask before you publish.", asksNotToExport: true);

    /// <summary>A whole song, in which only the first object sounded.</summary>
    public static PassSummary Render
    {
        get
        {
            var render = new PassSummary { Number = 1, IsRender = true, ToSeconds = 192.4, TruePeakDb = -0.94 };
            for (int index = 1; index < Format.MaxObjects; index++)
                render[index] = new(double.NaN, double.NaN, double.NaN, 0);
            render[0] = new(QualityDb: 33.2, MutedDb: -40, WorstDb: 21, WorstAtSeconds: 102);
            return render;
        }
    }

    public static FakePlugin DecodingBand() => FakePlugin.Decoding(BandObjects);

    public static FakePlugin DecodingSeventeen() => FakePlugin.Decoding(OrchestraObjects);

    public static FakePlugin EncodingBand() => FakePlugin.Encoding([.. BandObjects.Select(item => item.Name)]);

    public static FakePlugin EncodingSeventeen() =>
        FakePlugin.Encoding([.. OrchestraObjects.Select(item => item.Name)]);
}
