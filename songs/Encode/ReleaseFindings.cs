using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Encode;

/// <summary>Puts what is known of an encoded song into its report.</summary>
internal static class ReleaseFindings
{
    public static ReleaseReport Of(SongPlan song, ReleaseKind kind, EncodeTally tally)
    {
        FitSummary? fit = song.Master is null ? null : new(song, tally.Fits, tally.Totals.RestToMixDb);
        MasterReport? master = fit?.Report();
        return new ReleaseReport
        {
            Objects = ObjectChoice.Of(song.Stems),
            Stems = [.. song.Stems.Stems.Select((stem, index) => Of(stem) with { MatchDb = fit?.MatchDb(index) })],
            Master = master,
            Notes = song.Notes,
            GainDb = song.GainDb,
            HeldUnderDbtp = song.HeldUnderDbtp,
            AudioKbps = kind.AudioKbps,
            IsEmbedded = kind.Embeds,
            Delivery = kind.Delivery,
            Totals = tally.Totals,
            Warnings = [.. song.Work.Warnings, .. master?.Warnings ?? [], .. Warnings(song, kind, tally.Totals)],
        };
    }

    private static StemReport Of(Stem stem) => new()
    {
        Name = stem.Name,
        Files = [.. stem.Recordings.Select(file =>
            new StemFile { Path = file.Input.Label, SampleRate = file.Format.SampleRate, Start = file.Start })],
        Members = [.. stem.Members.Select(Of)],
    };

    private static IEnumerable<Remark> Warnings(SongPlan song, ReleaseKind kind, EncoderStatus totals)
    {
        if (totals.FramesEmpty >= totals.Frames)
        {
            yield return totals.Frames == 0 ? new("the mix is silent or too short, so it carries no data.")
                : kind.Delivery == Delivery.SidecarOnly ? new("the sidecar has no room for any data.", Trouble.DataRate)
                : new("the mix is too quiet to carry any data. Raise its level, or use a sidecar.");
        }
        if (song is { StemCount: 1, Master: null })
            yield return new Remark("one stem is the whole mix, so there is nothing to separate.", Trouble.OneStem);
    }
}
