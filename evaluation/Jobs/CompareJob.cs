using System.Text;
using Ussr.Evaluation.Reports;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Songs;
using Ussr.Songs.Encode;
using Ussr.Songs.Stems;

namespace Ussr.Evaluation.Jobs;

/// <summary>Holds a contest on an excerpt of some stems, whose mix is their sum.</summary>
/// <param name="Contest">The systems.</param>
/// <param name="StartSeconds">Where the excerpt starts. Without it, the middle of the song is taken.</param>
/// <param name="Seconds">Its length.</param>
/// <param name="FoldsToMono">Whether each stem is folded to mono where it stands.</param>
/// <param name="DryFolder">Dry recordings to recover, named like their stems.</param>
/// <param name="PagePath">Where to write the result as a page.</param>
public sealed record CompareJob(
    Contest Contest, double? StartSeconds, double Seconds, bool FoldsToMono, string? DryFolder, string? PagePath)
    : OutputOptions
{
    /// <summary>Reads the stems, and runs the systems.</summary>
    public Comparison Run(Song given, IProgress<SongProgress>? progress, CancellationToken cancellation)
    {
        var work = new Work(progress, cancellation);
        using var scratch = new ScratchSpace();
        SongPlan song = SongFiles.Gather(given, scratch, work, takesMaster: false);
        StemSet? dry = DryFolder is null ? null : StemSet.Gather(new([DryFolder]), scratch);
        work.Warn(dry?.Remarks ?? []);
        using var outputs = new OutputFiles([.. song.Paths, .. dry?.Paths ?? []], MayReplace);
        Stream? html = PagePath is null ? null : outputs.Create(PagePath);

        song = SongSurvey.Run(song, mayPassFullScale: false);
        var excerpt = Excerpt.Of(song, StartSeconds, Seconds);
        Multitrack tracks = FoldsToMono ? excerpt.Read(song).FoldedToMono() : excerpt.Read(song);
        if (!tracks.Mix.Left(0).ContainsAnyExcept(0) && !tracks.Mix.Right(0).ContainsAnyExcept(0))
            throw new InputException("The stems' sum is silent in the excerpt. Choose another with --start.");
        if (dry is not null)
            tracks = excerpt.WithDry(tracks, dry, work);
        Comparison comparison = Contest.Run(song.Stems.Title, tracks, cancellation);
        comparison = comparison with { Notes = [.. Notes(song, excerpt), .. comparison.Notes] };
        if (comparison.Systems.Count == 0)
            throw new InputException(comparison.Notes[^1]);
        html?.Write(Encoding.UTF8.GetBytes(ComparisonPage.Html(comparison)));
        work.Commit(outputs);
        return comparison;
    }

    private IEnumerable<string> Notes(SongPlan song, Excerpt excerpt)
    {
        if (excerpt.Length < song.Length)
        {
            yield return $"The excerpt runs from {Timecode.Of(excerpt.Start, song.SampleRate)} to " +
                $"{Timecode.Of(excerpt.Start + excerpt.Length, song.SampleRate)}. --start and --seconds move it.";
        }
        if (FoldsToMono)
            yield return "Each stem was folded to mono, and put back at its angle.";
        if (DryFolder is not null)
            yield return "The objects are scored against the dry recordings.";
    }
}
