using Ussr.Files;
using Ussr.Songs.Encode;

namespace Ussr.Songs.Check;

/// <summary>
/// Holds a release under a true peak by turning all of it down, and no further than it takes. A limiter would change
/// a sound that has been signed off, and a gain changes nothing but the level.
/// </summary>
/// <param name="dbtp">The ceiling, if there is one.</param>
internal sealed class Ceiling(double? dbtp)
{
    /// <summary>A lossy coder's peaks fall elsewhere at each level, so each attempt leaves more room.</summary>
    private const double MarginDb = 0.03;

    /// <summary>Less level than this is not worth another attempt.</summary>
    private const double CloseEnoughDb = 0.2;

    private const int MostAttempts = 12;

    /// <summary>Turns down a song that is over the ceiling before anything is done to it.</summary>
    public SongPlan Fit(SongPlan song, SoundLevel? original) =>
        original?.TruePeakDbtp + song.GainDb - dbtp is > 0 and double excessDb
            ? Lowered(song, excessDb + MarginDb)
            : song;

    /// <summary>Has the audio written again until it is under the ceiling.</summary>
    /// <returns>The song as it was last written.</returns>
    public SongPlan Hold(SongPlan song, Func<SongPlan, AudioInput> write)
    {
        double ExcessDb(SongPlan attempt)
        {
            AudioInput audio = write(attempt);
            return dbtp is { } ceiling ? LevelMeter.Of(audio, attempt.Work).TruePeakDbtp - ceiling : 0;
        }

        SongPlan tooLoud = song;
        for (int attempt = 1; attempt <= MostAttempts; attempt++)
        {
            double excessDb = ExcessDb(song);
            if (excessDb <= 0)
                return excessDb > -CloseEnoughDb ? song : WinBack(song, tooLoud, ExcessDb);
            (tooLoud, song) = (song, Lowered(song, excessDb + attempt * MarginDb));
        }
        throw new InputException($"The release cannot be held under {dbtp:0.0#} dBTP.");
    }

    /// <summary>One stray peak of a coder's may have cost far more level than the music needs.</summary>
    private SongPlan WinBack(SongPlan fitting, SongPlan tooLoud, Func<SongPlan, double> excessDb)
    {
        bool isWritten = true;
        while (tooLoud.GainDb - fitting.GainDb > CloseEnoughDb)
        {
            SongPlan between = Lowered(tooLoud, (tooLoud.GainDb - fitting.GainDb) / 2);
            isWritten = excessDb(between) <= 0;
            (fitting, tooLoud) = isWritten ? (between, tooLoud) : (fitting, between);
        }
        if (!isWritten)
            excessDb(fitting);
        return fitting;
    }

    private SongPlan Lowered(SongPlan song, double decibels) =>
        song with { GainDb = Math.Round(song.GainDb - decibels, 2), HeldUnderDbtp = dbtp };
}
