using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Songs.Encode;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Preview;

/// <summary>What a release would do to a song's stems, found by its first steps alone. It keeps no file open.</summary>
internal sealed class SongFit
{
    private readonly SongPlan _plan;

    private SongFit(SongPlan plan)
    {
        _plan = plan with { Learnt = null };

        // How well a stem fits is known only once all of the song has been heard.
        StemFit[] fits = [.. plan.Fits.Zip(plan.Plans, (fit, stem) => fit with
        {
            MatchDb = stem.IsFound || !fit.IsMissing ? double.PositiveInfinity : double.NaN,
        })];
        FitSummary? summary = plan.Master is null ? null : new(plan, fits, restToMixDb: double.NegativeInfinity);
        MasterReport? master = summary?.Report();
        Corrections = [.. Enumerable.Range(0, plan.StemCount).Select(stem => summary?.CorrectionsOf(stem) ?? "")];
        Placing = master is null ? [] : [master.Offset, .. master.Edits];
        Warnings = [.. plan.Work.Warnings, .. master?.Warnings ?? []];
    }

    /// <summary>The objects' names at the time, which <see cref="Warnings"/> go by.</summary>
    public IReadOnlyList<string> Names => _plan.Stems.Names;

    /// <summary>For each object, in words; empty if it is taken as it is.</summary>
    public IReadOnlyList<string> Corrections { get; }

    /// <summary>How the master lies against the stems, in words.</summary>
    public IReadOnlyList<string> Placing { get; }

    public IReadOnlyList<Remark> Warnings { get; }

    public static SongFit Of(Song song, Work work)
    {
        using var scratch = new ScratchSpace();
        return new SongFit(SongSurvey.Run(SongFiles.Gather(song, scratch, work), mayPassFullScale: false));
    }

    /// <summary>The same song, gathered anew, with its stems in the places that were found.</summary>
    public SongPlan Place(SongPlan gathered) => _plan with
    {
        Work = gathered.Work,
        Stems = _plan.Stems.Recordings.Any(recording => recording.Start != 0)
            ? TimeStamps.Follow(gathered.Stems)
            : gathered.Stems,
    };
}
