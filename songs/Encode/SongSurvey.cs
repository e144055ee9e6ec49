using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Align;
using Ussr.Songs.Stems;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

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
    /// <param name="mayPassFullScale">Whether the output is floating point.</param>
    /// <param name="hearSum">Given the stems' sum, if there is no master.</param>
    public static SongPlan Run(SongPlan song, bool mayPassFullScale, Action<Block>? hearSum = null)
    {
        (song, Reading reading) = song.Master is null ? (song, ReadAlone(song, hearSum)) : LineUp(song);
        song.Work.Warn(StemEnd.FarShorter(song.Stems, reading.FileEnds.Zip(song.Plans)
            .SelectMany(stem => stem.First.Select(end => end with { Delay = -stem.Second.LateSamples }))));
        double peakDb = 20 * Math.Log10(reading.Peak);
        song = song with
        {
            Length = reading.Length,
            GainDb = peakDb > 0 && !mayPassFullScale ? Math.Floor(10 * (CeilingDb - peakDb)) / 10 : 0,
        };
        return song.Master is null ? song : Rehearsal.Run(song);
    }

    /// <summary>Stems whose stamps differ are tried at those stamps and together, and the audio decides.</summary>
    private static (SongPlan, Reading) LineUp(SongPlan song)
    {
        Trial best = Try(song);
        if (TimeStamps.Difference(song.Stems) is not null)
        {
            Trial? stamped = TimeStamps.Fault(song.Stems) is null
                ? Try(song with { Stems = TimeStamps.Follow(song.Stems) })
                : null;
            if (stamped?.Alignment is { } placed && placed.Beats(best.Alignment, winsTies: song.TrustsStamps))
                best = stamped;
            else if (song.TrustsStamps)
                song.Work.Warn("the stems' time stamps do not fit the master, so its audio has placed them instead.");
        }
        Alignment alignment = best.Alignment ?? throw new InputException(
            $"{song.Master}: the stems cannot be found in it.")
        {
            Trouble = Trouble.StemsNotFound,
        };
        song = best.Song.WithPlans((stem, plan) =>
            plan with { LateSamples = alignment.Stems[stem].LateSamples, IsFound = alignment.Stems[stem].IsFound });
        return (song with { Map = alignment.Map, RivalOffsetSamples = alignment.RivalOffsetSamples }, best.Reading);
    }

    private static Trial Try(SongPlan song)
    {
        using var sketch = new SongSketch(song.StemCount, song.Work.Cancellation);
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
        bool searches = song.KnownOffset is null && sketch.Stems.Any(stem => stem.Energy > 0);
        return new Trial(song, reading, searches ? aligner.Find() : aligner.AtOffset(song.KnownOffset ?? 0));
    }

    private static Reading ReadAlone(SongPlan song, Action<Block>? hearSum)
    {
        var strayMix = new StrayMixSearch(song.StemCount);
        Reading reading = Read(song, tailSamples: 0, strayMix.Listen + hearSum);
        song.Work.Warn(Mixes(song.Stems, strayMix.Result()).Select(text => new Remark(text, Trouble.MixAmongStems)));
        return reading;
    }

    private static Reading Read(SongPlan song, int tailSamples, Action<Block> listen)
    {
        using var reader = new SongReader(song) { CutsStemsToMaster = false };
        double peak = 0;
        Action<Block> show = song.Work.Begin(Stage.Reading, reader.StatedLength, song.SampleRate);
        song.Work.Pipeline.Run(song.StemCount, block => reader.Read(block, tailSamples), block =>
        {
            peak = Math.Max(peak, block.Peak);
            listen(block);
            show(block);
        });
        song.Work.Warn(reader.Warnings);
        if (reader.Length is null or 0)
            throw new InputException($"{song.Master?.Label ?? song.Stems.Stems[0].Label}: it holds no samples.");
        return new Reading(
            reader.Length ?? 0, peak,
            [.. Enumerable.Range(0, song.StemCount).Select(stem => reader.LengthOf(stem) ?? 0)], reader.StemEnds);
    }

    /// <summary>A mastered mix, or one of two, does not sound like the others' sum. Its name may still tell.</summary>
    private static IEnumerable<string> Mixes(StemSet set, int? heard) => heard is { } stray
        ? [$"{set.Stems[stray].Label}: it sounds like all the other stems together."]
        : new StemWords(set).Mixes.Select(mix => $"{mix.Label}: it is added to the stems, despite its name.");

    private sealed record Trial(SongPlan Song, Reading Reading, Alignment? Alignment);

    private sealed record Reading(long Length, double Peak, long[] StemLengths, StemEnd[][] FileEnds);
}
