using Ussr.Cli.Align;
using Ussr.Cli.Shell;
using Ussr.Cli.Stems;
using Ussr.Cli.Streaming;
using Ussr.Files;
using Ussr.Files.Stems;

namespace Ussr.Cli.Encode;

/// <summary>Finds out all that must be known of a song before it is encoded.</summary>
internal static class SongSurvey
{
    // A little under full scale, so that the watermark need not be squeezed at the peaks.
    private const double CeilingDb = -0.1;

    /// <summary>
    /// Reads the song through for its length and its peak, so a damaged file shows before the long work starts. With
    /// a master it also lines the stems up, and learns the chain.
    /// </summary>
    /// <param name="song">The song as it was given.</param>
    /// <param name="knownOffset">The master's offset, if it is not to be searched for.</param>
    /// <param name="mayPassFullScale">Whether the output is floating point.</param>
    public static Song Run(Song song, int? knownOffset, bool mayPassFullScale)
    {
        (song, Reading reading) = song.Master is null ? (song, ReadAlone(song)) : LineUp(song, knownOffset);
        double peakDb = 20 * Math.Log10(reading.Peak);
        song = song with
        {
            Length = reading.Length,
            GainDb = peakDb > 0 && !mayPassFullScale ? Math.Floor(10 * (CeilingDb - peakDb)) / 10 : 0,
        };
        return song.Master is null ? song : Rehearsal.Run(song);
    }

    /// <summary>Stems whose stamps differ are tried at those stamps and together, and the audio decides.</summary>
    private static (Song, Reading) LineUp(Song song, int? knownOffset)
    {
        Trial best = Try(song, knownOffset);
        if (TimeStamps.Difference(song.Stems) is not null)
        {
            Trial? stamped = TimeStamps.Fault(song.Stems) is null
                ? Try(song with { Stems = TimeStamps.Follow(song.Stems) }, knownOffset)
                : null;
            if (stamped?.Alignment is { } placed && placed.Beats(best.Alignment, winsTies: song.TrustsStamps))
                best = stamped;
            else if (song.TrustsStamps)
                Terminal.Warn("the stems' time stamps do not fit the master, so its audio has placed them instead.");
        }
        Alignment alignment = best.Alignment ?? throw new InputException(
            $"{song.Master}: the stems cannot be found in it. Check that they are of this song, or give the " +
            "master's delay with --offset.");
        song = best.Song.WithPlans((stem, plan) =>
            plan with { LateSamples = alignment.Stems[stem].LateSamples, IsFound = alignment.Stems[stem].IsFound });
        return (song with { Map = alignment.Map, RivalOffsetSamples = alignment.RivalOffsetSamples }, best.Reading);
    }

    private static Trial Try(Song song, int? knownOffset)
    {
        using var sketch = new SongSketch(song.StemCount);
        var dc = new DcSearch(song.StemCount);
        Reading reading = Read(song, SongSketch.TailSamples, block =>
        {
            dc.Listen(block);
            sketch.Listen(block);
        });
        sketch.Finish(reading.Length, reading.StemLengths);
        (double, double)[] offsets = dc.Result(reading.Length, reading.StemLengths);
        song = song.WithPlans((stem, plan) => plan with { Offset = offsets[stem] });

        var aligner = new Aligner(sketch);
        bool searches = knownOffset is null && sketch.Stems.Any(stem => stem.Energy > 0);
        return new Trial(song, reading, searches ? aligner.Find() : aligner.AtOffset(knownOffset ?? 0));
    }

    private static Reading ReadAlone(Song song)
    {
        var strayMix = new StrayMixSearch(song.StemCount);
        Reading reading = Read(song, tailSamples: 0, strayMix.Listen);
        PointOutMix(song.Stems, strayMix.Result());
        return reading;
    }

    private static Reading Read(Song song, int tailSamples, Action<Block> listen)
    {
        using var reader = new SongReader(song) { CutsStemsToMaster = false };
        double peak = 0;
        using (var progress = new ProgressBar("Reading", reader.StatedLength, song.SampleRate))
        {
            Pipeline.Run(song.StemCount, block => reader.Read(block, tailSamples), block =>
            {
                peak = Math.Max(peak, block.Peak);
                listen(block);
                progress.Show(block.End);
            });
        }
        Terminal.Warn(reader.Warnings);
        if (reader.Length is null or 0)
            throw new InputException($"{song.MasterPath ?? song.Stems.Stems[0].Label}: it holds no samples.");
        return new Reading(
            reader.Length ?? 0, peak,
            [.. Enumerable.Range(0, song.StemCount).Select(stem => reader.LengthOf(stem) ?? 0)]);
    }

    /// <summary>A mastered mix, or one of two, does not sound like the others' sum. Its name may still tell.</summary>
    private static void PointOutMix(StemSet set, int? heard)
    {
        IEnumerable<string> findings = heard is { } stray
            ? [$"{set.Stems[stray].Label}: it sounds like all the other stems together."]
            : new StemWords(set).Mixes.Select(mix => $"{mix.Label}: it is added to the stems, despite its name.");
        Terminal.Warn(findings.Select(finding =>
            $"{finding} If it is their mix, it is no stem: encode and evaluate take it with --mix."));
    }

    private sealed record Trial(Song Song, Reading Reading, Alignment? Alignment);

    private sealed record Reading(long Length, double Peak, long[] StemLengths);
}
