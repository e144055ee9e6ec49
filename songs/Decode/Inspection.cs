using Ussr.Dsp;

namespace Ussr.Songs.Decode;

/// <summary>Scans a whole mix, and says what the findings mean.</summary>
internal static class Inspection
{
    public static MixReport Run(MixFile mix)
    {
        MixScan scan = MixScan.OfOpening(mix).Whole();
        (FrameTally frames, DecoderStatus first) = (scan.Frames, scan.FirstLock.GetValueOrDefault());
        return new MixReport
        {
            File = mix.Described(scan.Length),
            Sections = [.. scan.Sections.Select(song => new MixSection { Start = song.Start, Objects = song.Stems })],
            EncodedSampleRate = mix.SongSampleRate,
            Status = first with { Kbps = frames.Kbps(mix.SongSampleRate), Swapped = scan.IsSwapped },
            IsEmbedded = mix.IsEmbedded,
            Frames = frames.WithRoom,
            FramesIntact = frames.Intact - frames.Changed,
            FramesEmpty = frames.Empty,
            FramesAudibleWithoutData = frames.AudibleEmpty,
            Damaged = [.. frames.DamagedStretches.Select(s => s with { LikelyCause = Cause(s, frames, first.Source) })],
            AudibleWithoutData = frames.AudibleEmptyStretches,
            Verdict = Verdict(frames),
            Warnings = mix.Work.Warnings,
        };
    }

    private static string Cause(RoughStretch stretch, FrameTally frames, DataSource source) =>
        stretch.IsNewer ? "data from a newer USSR"
        : stretch.Change != MixChange.None ? DecoderStateText.Cause(stretch.Change)
        : source == DataSource.Sidecar ? "an edit, or audio that the sidecar does not cover"
        : stretch.End <= frames.FirstIntactStart + Format.FrameSamples ? "a fade-in, or audio added in front"
        : stretch.Start > frames.LastIntactStart ? "a fade-out, or audio added at the end"
        : stretch.End - stretch.Start <= 4 * Format.FrameSamples ? "a splice, a click or a clipped peak"
        : "a crossfade, a moving fader, processing, shaped dither, or other audio";

    private static string Verdict(FrameTally frames) =>
        frames.HasNewerData ? "Part of the data was made by a newer USSR. Update USSR to read it."
        : frames.Changed > 0
            ? "The mix has been changed since its sidecar was made, so the objects are rough. Encode it as it is now."
        : frames.Damaged + frames.AudibleEmpty == 0 ? "The data is intact."
        : frames.Damaged == 0
            ? "Nothing is damaged, but the objects are rough where there is no data. A sidecar has room everywhere."
        : frames.Intact > frames.Damaged
            ? "The mix can be remixed; the objects are rough in the damaged stretches. Encode last, after every edit."
        : "Most of the data is damaged. Encode last: after fades and limiting, and use no shaped dither.";
}
