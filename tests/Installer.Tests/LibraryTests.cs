using Ussr.Files;

namespace Ussr.Installer.Tests;

[Slow]
public sealed class LibraryTests
{
    private const int Rate = 44_100;

    [Fact]
    public void A_program_outside_the_checkout_releases_a_song_as_the_manual_shows()
    {
        string feed = Path.GetDirectoryName(Packages.Library("Ussr.Songs"));
        using var folder = new ScratchFolder();
        double[] bass = Noise(seed: 1, smoothness: 0.98), vocals = Noise(seed: 2, smoothness: 0.7);
        double[] master = [.. bass.Zip(vocals, (a, b) => a + b)];
        Directory.CreateDirectory(folder["stems"]);
        new AudioClip(Rate, bass, bass).Write(folder["stems/bass.wav"]);
        new AudioClip(Rate, vocals, new double[vocals.Length]).Write(folder["stems/vocals.wav"]);
        new AudioClip(Rate, master, bass).Write(folder["master.wav"]);

        ExampleProgram.Run("Ussr.Songs", Packages.Version, feed, folder);

        Stereo karaoke = Renders.Read(folder["karaoke.wav"]);
        Assert.InRange(karaoke.SdrAgainst(Renders.Read(folder["stems/bass.wav"])), 20, double.MaxValue);
    }

    private static double[] Noise(int seed, double smoothness)
    {
        var random = new Random(seed);
        double last = 0;
        return Array.ConvertAll(new double[2 * Rate], _ => last = smoothness * last + (random.NextDouble() - 0.5) / 10);
    }
}
