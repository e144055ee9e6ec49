using Ussr.Dsp;
using Ussr.Evaluation.Metrics;
using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs;
using Ussr.Songs.Encode;
using Ussr.Songs.Streaming;

namespace Ussr.Evaluation.Jobs;

/// <summary>The stretch of a song that is read into memory for a comparison.</summary>
internal readonly record struct Excerpt(long Start, int Length)
{
    /// <summary>Without a start it takes the middle of the song, where more is playing than in the opening.</summary>
    public static Excerpt Of(SongPlan song, double? startSeconds, double seconds)
    {
        long total = song.Length, wanted = (long)Math.Round(seconds * song.SampleRate);
        long start = startSeconds is { } from ? (long)(from * song.SampleRate) : Math.Max(total - wanted, 0) / 2;
        if (start >= total)
            throw new InputException($"--start is past the stems' end, {Timecode.Of(total, song.SampleRate)}.");
        Scorer.CheckLength(Math.Min(wanted, total - start), song.SampleRate);
        return new Excerpt(start, (int)Math.Min(wanted, total - start));
    }

    public Multitrack Read(SongPlan song)
    {
        var stems = new BusBlock(song.StemCount, Length);
        using var reader = new SongReader(song);
        for (var block = new Block(stems.BusCount); block.End < Start + Length && reader.Read(block);)
        {
            song.Work.Cancellation.ThrowIfCancellationRequested();
            long first = Math.Max(block.Start, Start), end = Math.Min(block.End, Start + Length);
            if (first < end)
                block.Buses.CopyTo((int)(first - block.Start), stems, (int)(first - Start), (int)(end - first));
        }
        song.Work.Warn(reader.Warnings);
        return Multitrack.Summed(song.Stems.Names, song.SampleRate, stems);
    }

    /// <summary>The same mix, with each stem that has a dry recording of its name replaced by that.</summary>
    public Multitrack WithDry(Multitrack wet, StemSet drySet, Work work)
    {
        var drySong = new SongPlan(drySet with { SampleRate = wet.SampleRate, Master = null }, work);
        BusBlock dry = Read(drySong).Stems, stems = new(wet.Names.Count, Length);
        wet.Stems.CopyTo(0, stems, 0, Length);
        string[] names = [.. wet.Names];
        foreach ((int bus, Stem stem) in drySet.Stems.Index())
        {
            int index = Array.FindIndex(names, name => name.Equals(stem.Name, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
                throw new InputException($"{stem.Label}: no stem has its name. There are: {string.Join(", ", names)}.");
            dry.Left(bus).CopyTo(stems.Left(index));
            dry.Right(bus).CopyTo(stems.Right(index));
        }
        return wet with { Stems = stems };
    }
}
