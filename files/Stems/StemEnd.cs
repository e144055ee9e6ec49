namespace Ussr.Files.Stems;

/// <summary>Where one file of a song's stems ends.</summary>
/// <param name="Label">The file.</param>
/// <param name="Samples">From the song's start, at the song's rate.</param>
public readonly record struct StemEnd(string Label, long Samples)
{
    /// <summary>Many DAWs stop an export at its last sound, so stems that end a little early are usual.</summary>
    private const double LeastShare = 2.0 / 3;

    private const int MostNamed = 3;

    /// <summary>How much later the master has shown it to start. A stem that only comes in late is whole.</summary>
    public long Delay { get; init; }

    /// <summary>Names the files that are far shorter than most, as a preview or half a download is.</summary>
    public static Remark? FarShorter(StemSet set, IEnumerable<StemEnd> ends)
    {
        // Stems with time stamps of their own are clips, and of any length.
        if (TimeStamps.Difference(set) is not null)
            return null;
        StemEnd[] all = [.. ends.OrderBy(end => end.Samples)];
        long usual = all[all.Length / 2].Samples;
        double least = Math.Min(LeastShare * usual, usual - set.SampleRate);
        StemEnd[] early = Array.FindAll(all, end => end.Samples + Math.Max(end.Delay, 0) < least);
        if (early.Length == 0)
            return null;
        string Time(long samples) => Timecode.Of(samples, set.SampleRate);
        string named = string.Join(", ", early.Take(MostNamed).Select(end => $"{end.Label} ({Time(end.Samples)})"));
        string files = early.Length switch
        {
            1 => $"{named} is",
            <= MostNamed => $"{named} are",
            _ => $"{named} and {early.Length - MostNamed} more are",
        };
        return new Remark(
            $"{files} far shorter than the other stems ({Time(usual)}). A file that is cut short, or is only a " +
            "preview, gives an object that stops early.");
    }
}
