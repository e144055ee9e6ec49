using Ussr.Songs;

namespace Ussr.Studio.Releases;

/// <summary>Tells how far a release has come and how long it has left, from the pace of its passes so far.</summary>
/// <param name="files">What each file is expected to cost, in the order that they are written.</param>
internal sealed class ReleaseClock(IReadOnlyList<double> files)
{
    /// <summary>
    /// A file may take a pass more than was expected, and the bar must not reach its end before it does.
    /// </summary>
    private const double MostOfAFile = 0.97;

    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(2);

    private SongProgress _last = new();
    private double _inFile, _done, _skipped;

    public int FilesDone { get; private set; }

    public double Fraction => files.Sum() - _skipped is > 0 and var all ? (_done + InFile) / all : 1;

    private double InFile => Math.Min(_inFile, MostOfAFile * files.ElementAtOrDefault(FilesDone));

    /// <summary>In the units of <see cref="Weight"/>.</summary>
    /// <param name="seconds">The song's length.</param>
    /// <param name="options">The delivery's.</param>
    /// <param name="isLossy">Whether ffmpeg codes it.</param>
    /// <param name="surveys">Whether the song has yet to be read at this sample rate.</param>
    /// <param name="hasMaster">Whether there is mastering to learn.</param>
    public static double CostOf(double seconds, ReleaseOptions options, bool isLossy, bool surveys, bool hasMaster)
    {
        bool hasData = isLossy || options.Embeds || options.SidecarPath is not null;
        (Stage Stage, bool Runs)[] passes =
        [
            (Stage.Reading, surveys), (Stage.Learning, surveys && hasMaster), (Stage.Mixing, isLossy),
            (Stage.Weighing, hasData), (Stage.Encoding, true), (Stage.Measuring, !options.NoCheck),
            (Stage.Scoring, !options.NoCheck),
        ];
        return seconds * passes.Where(pass => pass.Runs).Sum(pass => Weight(pass.Stage));
    }

    public void Note(SongProgress now)
    {
        bool isSamePass = now.Stage == _last.Stage && now.Song == _last.Song && now.Seconds >= _last.Seconds;
        _inFile += Weight(now.Stage) * (now.Seconds - (isSamePass ? _last.Seconds : 0));
        _last = now;
    }

    /// <param name="wasWritten">A file that was up to date or has failed says nothing of the pace.</param>
    public void EndFile(bool wasWritten)
    {
        double cost = files.ElementAtOrDefault(FilesDone++), spent = wasWritten ? cost : Math.Min(_inFile, cost);
        (_done, _skipped, _inFile) = (_done + spent, _skipped + cost - spent, 0);
    }

    /// <summary>Null while it is too early to tell.</summary>
    public TimeSpan? TimeLeft(TimeSpan elapsed) =>
        elapsed > Settling && Fraction > 0 ? elapsed * ((1 - Fraction) / Fraction) : null;

    /// <summary>A pass's time beside that of encoding, on two cores.</summary>
    private static double Weight(Stage stage) => stage switch
    {
        Stage.Encoding => 1,
        Stage.Weighing => 0.8,
        Stage.Mixing => 0.8,
        Stage.Learning => 0.5,
        Stage.Scoring => 0.4,
        Stage.Reading => 0.2,
        _ => 0.05,
    };
}
