using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Align;
using Ussr.Songs.Decode;
using Ussr.Songs.Encode;
using Ussr.Songs.Preview;
using Ussr.Songs.Stems;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Listening;

/// <summary>
/// What a release was made from, in line with it and as loud as it is, since the louder of two sounds seems the better.
/// </summary>
internal static class Originals
{
    /// <summary>A stem's level is compared with its object's where it is loudest, for this long.</summary>
    private const double ComparedSeconds = 4;

    /// <summary>The master, or else the stems' sum.</summary>
    public static Spool Mix(Song song, Waveform release, Work work)
    {
        using var scratch = new ScratchSpace();
        Spool mix = song.Master is { } path && File.Exists(path)
            ? Spool.Of(new AudioInput(path), work.Cancellation)
            : MixOf(SongFiles.Gather(song, scratch, work));
        mix.Gain = Ratio(release.Between(0, release.Seconds).Rms, mix.Waveform.Between(0, release.Seconds).Rms);
        return mix;
    }

    /// <summary>A stem as its file has it. Nothing of the mastering is done to it.</summary>
    /// <param name="song">As it was released.</param>
    /// <param name="fit">Where its stems lie in its master.</param>
    /// <param name="stem">The object.</param>
    /// <param name="release">Not in use elsewhere.</param>
    /// <param name="work">Stops it.</param>
    public static Spool Stem(Song song, SongFit fit, NamedObject stem, DecodedSound release, Work work)
    {
        using var scratch = new ScratchSpace();
        SongPlan plan = fit.Place(SongFiles.Gather(song, scratch, work));
        if (plan.Stems.Names.ElementAtOrDefault(stem.Index) != stem.Name)
            throw new InputException($"The song's stems have been changed since {stem.Name} was released.");
        using var reader = new PlannedStem(
            plan.Stems.Stems[stem.Index], plan.SampleRate, plan.Plans[stem.Index], plan.Map,
            plan.Map.Step == 1 ? null : new Interpolator(plan.Map.Step));
        long position = 0;
        int Read(Span<double> left, Span<double> right)
        {
            int count = (int)Math.Min(left.Length, plan.Length - position);
            reader.Read(position, left[..count], right[..count]);
            position += count;
            return count;
        }

        var spool = new Spool(Read, plan.SampleRate, work.Cancellation);
        double span = Math.Min(ComparedSeconds, spool.Waveform.Seconds);
        double LevelFrom(int second) => spool.Waveform.Between(second, second + span).Rms;
        int loudest = Enumerable.Range(0, 1 + (int)(spool.Waveform.Seconds - span)).MaxBy(LevelFrom);
        spool.Gain = Ratio(release.LevelOf(stem.Index, loudest, loudest + span), LevelFrom(loudest));
        return spool;
    }

    private static Spool MixOf(SongPlan song)
    {
        using var reader = new SongReader(song);
        var block = new Block(song.StemCount);
        int Read(Span<double> left, Span<double> right)
        {
            if (!reader.Read(block))
                return 0;
            block.Left.CopyTo(left);
            block.Right.CopyTo(right);
            return (int)Math.Min(block.Count, (block.InputLength ?? block.End) - block.Start);
        }

        return new Spool(Read, song.SampleRate, song.Work.Cancellation);
    }

    /// <summary>A stem that is not in the master has a silent object, and is played as it is.</summary>
    private static double Ratio(double wanted, double own) => own > 0 && wanted > 1e-3 * own ? wanted / own : 1;
}
