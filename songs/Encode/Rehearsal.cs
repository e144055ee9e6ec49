using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>
/// Lets a matcher hear a song before it is encoded, so that the stems' places and the chain are known from the first
/// sample. It hears the opening, and each stem's first seconds wherever they are, and passes over the rest.
/// </summary>
internal sealed class Rehearsal(SongPlan song, Matcher matcher)
{
    private const int OpeningSeconds = 20, StemSeconds = 6, LeastSecondsInARow = 2;

    /// <summary>While the chain is still being learnt it listens on, for up to this long.</summary>
    private const int MostSeconds = 60;

    private const int MostPasses = 4;

    /// <summary>A stem counts as playing from -60 dBFS.</summary>
    private const double LeastPower = 1e-6;

    private readonly long[] _stemsHeard = new long[song.StemCount];
    private long _musicHeard, _listensUntil;

    /// <summary>Gives the song with what was learnt, and without the stems that only repeat others.</summary>
    public static SongPlan Run(SongPlan song)
    {
        var matcher = new Matcher(song.SampleRate);
        var memory = new MatchMemory();
        StemFit[] fits = new StemFit[song.StemCount];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            var repeats = new RepeatSearch(song.StemCount);
            var rehearsal = new Rehearsal(song, matcher);
            rehearsal.Hear(repeats);
            bool hasHeardEnough = matcher.State == MatchState.PlainSum
                || (pass + 1) * rehearsal._musicHeard >= OpeningSeconds * song.SampleRate;
            StemFit[] before = fits;
            fits = [.. Enumerable.Range(0, song.StemCount).Select(matcher.Fit)];
            if (repeats.Find(fits) is { Count: > 0 } found)
            {
                song = song.WithPlans(
                    (stem, plan) => plan with { Repeats = found.GetValueOrDefault(stem) ?? plan.Repeats });
                matcher.Recall(memory);
                fits = new StemFit[song.StemCount];
                pass = -1;
            }
            else if (hasHeardEnough && matcher.State != MatchState.Learning && fits.Zip(before, Agree).All(x => x))
            {
                break;
            }
        }
        matcher.Remember(memory);
        return song with { Learnt = memory, Fits = fits };
    }

    private static bool Agree(StemFit now, StemFit before) =>
        (now.IsMissing, now.IsInverted, now.LeadSamples) == (before.IsMissing, before.IsInverted, before.LeadSamples)
        && Math.Abs(now.GainDb - before.GainDb) < 0.2
        && Math.Abs(now.Pan - now.OwnPan - (before.Pan - before.OwnPan)) < 0.02;

    private void Hear(RepeatSearch repeats)
    {
        using var reader = new SongReader(song);
        Action<Block> show = song.Begin(Stage.Learning);
        matcher.Reset();
        song.Work.Pipeline.Run(song.StemCount, block => reader.Read(block), block =>
        {
            repeats.Listen(block);
            Hear(block);
            show(block);
        });
    }

    private void Hear(Block block)
    {
        int[] playing = [.. Enumerable.Range(0, song.StemCount).Where(bus =>
            TensorPrimitives.SumOfSquares<float>(block.Buses.Left(bus))
            + TensorPrimitives.SumOfSquares<float>(block.Buses.Right(bus)) > LeastPower * block.Count)];
        int wantedSeconds = matcher.State == MatchState.Learning ? MostSeconds : OpeningSeconds;
        if (_musicHeard < wantedSeconds * song.SampleRate
            || playing.Any(bus => _stemsHeard[bus] < StemSeconds * song.SampleRate))
        {
            if (block.Start > _listensUntil)
                matcher.Reset();
            int blocks = LeastSecondsInARow * song.SampleRate / Block.CapacitySamples;
            _listensUntil = block.Start + blocks * Block.CapacitySamples;
        }
        if (block.Start >= _listensUntil)
            return;
        matcher.Process(block.Left, block.Right, block.Buses, objects: null);
        _musicHeard += playing.Length > 0 ? block.Count : 0;
        foreach (int bus in playing)
            _stemsHeard[bus] += block.Count;
    }
}
