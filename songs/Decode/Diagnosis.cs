using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs.Harm;

namespace Ussr.Songs.Decode;

/// <summary>Says what the state of a whole mix's frames means for its objects.</summary>
internal sealed class Diagnosis(MixFile mix, FrameTally frames, IEnumerable<NamedObject> objects)
{
    /// <summary>An edit to one sound tilts the spectrum as EQ does, but for no longer than this.</summary>
    private const int LongestEditSeconds = 5;

    /// <summary>A lossy coder may spoil the signatures of this share of the frames.</summary>
    private const double CoderSlips = 0.02;

    private const string LocalEdit = "an edit to one part, such as a muted word";

    /// <summary>A change to the channels upsets the signatures too, and has a name of its own.</summary>
    private readonly Processing? _processing =
        frames.Change is MixChange.None or MixChange.Tone ? frames.Harm.Find([.. objects]) : null;

    public long FramesIntact => _processing is null ? frames.Intact - frames.Changed : 0;

    /// <summary>What has been done to the whole mix, or to a long stretch of it. Null if nothing has.</summary>
    public string? Change => _processing?.Cause ?? frames.DamagedStretches
        .Where(stretch => stretch.Change != MixChange.None && !IsLocalEdit(stretch))
        .Select(stretch => DecoderStateText.Cause(stretch.Change)).LastOrDefault();

    public IReadOnlyList<RoughStretch> Damaged => _processing is null
        ? [.. frames.DamagedStretches.Select(stretch => stretch with { LikelyCause = Cause(stretch) })]
        : [new RoughStretch { End = frames.FileLength ?? 0, LikelyCause = _processing.Cause + Estimate }];

    public string Verdict =>
        frames.HasNewerData ? "Part of the data was made by a newer USSR. Update USSR to read it."
        : mix.IsCutShort ? "The file is cut short, so the end of the song is missing. Get a whole copy."
        : Change is not null
            ? "The mix has been changed since its sidecar was made, so the objects are rough. Encode it as it is now."
        : Unread == 0 ? "The data is intact."
        : Unfit == 0
            ? "Nothing is damaged, but the objects are rough where there is no data. A sidecar has room everywhere."
        : FramesIntact > Unfit
            ? "The mix can be remixed; the objects are rough in the damaged stretches. Encode last, after every edit."
        : "Most of the data is damaged. Encode last: after fades and limiting, and use no shaped dither.";

    /// <summary>Null for a sound release.</summary>
    public Remark? Warning =>
        frames.HasNewerData
            ? new($"{mix.DataPath}: part of it was made by a newer USSR, and is not separated. Update USSR to read it.")
        : Change is not null ? new(Changed("are"))
        : Unread > (mix.IsLossy ? CoderSlips * frames.WithRoom : 0)
            && !frames.DamagedStretches.Concat(frames.AudibleEmptyStretches).All(IsAtEdge)
            ? new(
                $"{mix.Path}: {Unread} of its {Unread + FramesIntact} frames are damaged or carry no data, so the " +
                "objects are rough there.",
                Trouble.RoughFrames)
        : null;

    private long Unfit => frames.Damaged + frames.Changed;

    private long Unread => Unfit + frames.AudibleEmpty;

    private string Estimate =>
        _processing is null ? "" : $", which leaves {_processing.WorstObject.Name} at about {_processing.LeftDb:0} dB";

    public string Changed(string tense) =>
        $"{mix.Path}: it has been changed since its sidecar was made ({Change}{Estimate}), so the objects {tense} " +
        "rough. Encode it again as it is now.";

    /// <summary>The frames that a file's ends cut never have data, and their neighbours are no news.</summary>
    private bool IsAtEdge(RoughStretch stretch) =>
        stretch.End <= 2 * Format.FrameSamples || stretch.Start >= frames.FileLength - 2 * Format.FrameSamples;

    private bool IsLocalEdit(RoughStretch stretch) => stretch.Change == MixChange.Tone
        && stretch.End - stretch.Start < LongestEditSeconds * mix.SampleRate && 2 * frames.Changed < frames.Intact;

    private string Cause(RoughStretch stretch) =>
        stretch.IsNewer ? "data from a newer USSR"
        : IsLocalEdit(stretch) ? LocalEdit
        : stretch.Change != MixChange.None ? DecoderStateText.Cause(stretch.Change)
        : mix.Sidecar is not null ? "an edit, or audio that the sidecar does not cover"
        : stretch.End <= frames.FirstIntactStart + Format.FrameSamples ? "a fade-in, or audio added in front"
        : stretch.Start > frames.LastIntactStart ? "a fade-out, or audio added at the end"
        : stretch.End - stretch.Start <= 4 * Format.FrameSamples ? "a splice, a click or a clipped peak"
        : "a crossfade, a moving fader, processing, shaped dither, or other audio";
}
