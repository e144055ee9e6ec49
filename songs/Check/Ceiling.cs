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

    private const int MostAttempts = 12;

    /// <summary>Turns down a song that is over the ceiling before anything is done to it.</summary>
    public SongPlan Fit(SongPlan song, SoundLevel? original) =>
        original?.TruePeakDbtp + song.GainDb - dbtp is > 0 and double excessDb ? Lowered(song, excessDb, 1) : song;

    /// <summary>Has the audio written again until it is under the ceiling.</summary>
    /// <returns>The song as it was last written.</returns>
    public SongPlan Hold(SongPlan song, Func<SongPlan, AudioInput> write)
    {
        for (int attempt = 1; ; attempt++)
        {
            AudioInput audio = write(song);
            if (dbtp is null || LevelMeter.Of(audio, song.Work).TruePeakDbtp - dbtp is not (> 0 and double excessDb))
                return song;
            if (attempt == MostAttempts)
                throw new InputException($"{audio}: it cannot be held under {dbtp:0.0#} dBTP.");
            song = Lowered(song, excessDb, attempt);
        }
    }

    private SongPlan Lowered(SongPlan song, double excessDb, int attempt) => song with
    {
        GainDb = Math.Round(song.GainDb - excessDb - attempt * MarginDb, 2),
        HeldUnderDbtp = dbtp,
    };
}
