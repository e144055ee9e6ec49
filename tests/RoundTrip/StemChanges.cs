using Ussr.Files;

namespace Ussr.RoundTrip;

/// <summary>What a mix does to single stems, and their exports lack.</summary>
public static class StemChanges
{
    /// <summary>Gains move over 5 ms, so that they do not click.</summary>
    private const int RampSamples = 220;

    /// <summary>Drawn at random: a cut at 20 to 50 Hz, and bells at 80 to 640 Hz and at 1 to 8 kHz.</summary>
    private static readonly (double CutHertz, int LowHertz, int LowDb, int HighHertz, int HighDb)[] Equalisers =
    [
        (48.5, 367, 3, 2009, 3), (32.3, 255, 3, 6794, -3), (36.1, 388, -3, 6275, -3), (33.6, 265, -3, 3122, 3),
        (27.9, 155, -3, 2424, -3), (49.4, 500, -3, 4396, -3), (28.3, 619, -3, 4789, 3), (23.5, 170, -3, 4612, 3),
        (47.5, 429, -3, 5291, 3), (21.9, 102, 3, 4215, 3), (27.8, 439, 3, 5151, 3), (42.6, 550, 3, 4576, 3),
    ];

    /// <summary>The first stem dips by 9 dB twice a second, as under a sidechain compressor.</summary>
    public static Song Ducked(this Song song) =>
        Faded(song, 0, Ramped(Curve(song, seconds => -9 * Math.Exp(-(seconds % 0.5) / 0.12))).Select(Gain));

    /// <summary>The last stem's fader moves slowly, by 3 dB each way.</summary>
    public static Song Ridden(this Song song) => Faded(song, ^1, Curve(song, seconds => Gain(3 * Math.Sin(seconds))));

    /// <summary>The last stem is off from 5 to 9 seconds.</summary>
    public static Song MutedForAWhile(this Song song) =>
        Faded(song, ^1, Ramped(Curve(song, seconds => seconds is >= 5 and < 9 ? 0 : 1)));

    /// <summary>Each stem gets an EQ of its own.</summary>
    public static Song StemMastered(this Song song) => song with
    {
        Stems = [.. song.Stems.Select((stem, index) =>
        {
            (double cutHertz, int lowHertz, int lowDb, int highHertz, int highDb) =
                Equalisers[index % Equalisers.Length];
            return stem.Through(
                Biquad.HighPass(cutHertz, 0.5412), Biquad.HighPass(cutHertz, 1.3066),
                Biquad.Bell(lowHertz, lowDb, 1), Biquad.Bell(highHertz, highDb, 1));
        })],
    };

    /// <summary>Each stem is bounced alone with the master's limiter on, and so is limited by its own peaks.</summary>
    public static Song EachLimitedAlone(this Song song) =>
        song.Each(stem => MasteringChain.Limited(Song.Of(stem)).Stems[0]);

    private static double Gain(double decibels) => Math.Pow(10, decibels / 20);

    private static double[] Curve(Song song, Func<double, double> atSeconds) =>
        [.. Enumerable.Range(0, song.Length).Select(n => atSeconds((double)n / song.SampleRate))];

    private static IEnumerable<double> Ramped(double[] values)
    {
        double sum = values.Take(RampSamples / 2 - 1).Sum();
        for (int n = 0; n < values.Length; n++)
        {
            sum += values.ElementAtOrDefault(n + RampSamples / 2 - 1);
            yield return sum / RampSamples;
            sum -= values.ElementAtOrDefault(n - RampSamples / 2);
        }
    }

    private static Song Faded(Song song, Index stem, IEnumerable<double> gains)
    {
        double[] fader = [.. gains];
        AudioClip[] stems = [.. song.Stems];
        stems[stem] = MasteringChain.Times(stems[stem], fader, fader);
        return song with { Stems = stems };
    }
}
