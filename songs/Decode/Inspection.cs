using Ussr.Dsp;

namespace Ussr.Songs.Decode;

/// <summary>Scans a whole mix, and says what the findings mean.</summary>
internal static class Inspection
{
    public static MixReport Run(MixFile mix)
    {
        MixScan scan = MixScan.OfOpening(mix).Whole();
        (FrameTally frames, DecoderStatus first) = (scan.Frames, scan.FirstLock.GetValueOrDefault());
        var diagnosis = new Diagnosis(mix, frames, scan.Stems);
        return new MixReport
        {
            File = mix.Described(scan.Length),
            Sections = [.. scan.Sections.Select(song =>
                new MixSection { Start = song.Start, Objects = song.Stems, Notes = song.Notes })],
            EncodedSampleRate = mix.SongSampleRate,
            Status = first with { Kbps = frames.Kbps, Swapped = scan.IsSwapped },
            IsEmbedded = mix.IsEmbedded,
            Frames = frames.WithRoom,
            FramesIntact = diagnosis.FramesIntact,
            FramesEmpty = frames.Empty,
            FramesAudibleWithoutData = frames.AudibleEmpty,
            Damaged = diagnosis.Damaged,
            AudibleWithoutData = frames.AudibleEmptyStretches,
            Verdict = diagnosis.Verdict,
            Warnings = diagnosis.Warning is { } harm ? [.. mix.Work.Warnings, harm] : mix.Work.Warnings,
        };
    }
}
