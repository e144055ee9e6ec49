using System.Globalization;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

/// <summary>Music that repeats to the sample, so that any piece of it fits in many places.</summary>
[Slow]
public sealed class LoopTests : MasterScratchTests
{
    private const string Rearranged = "is cut|resampled|: .*moved|left out";

    [Theory]
    [InlineData("reggae", 88_200, 12, 220, "", 1)]
    [InlineData("reggae", 88_200, 12, 110_250, "limit", 2)]
    [InlineData("falcon69", 41_343.75, 20, 1500, "eq limit", 3)]
    [InlineData("francium", 12_000, 64, 31_000, "limit", 4)]
    [InlineData("beat", 22_477.6, 32, 700, "", 5)]
    public void A_late_master_gives_the_objects_of_one_in_place(
        string song, double barSamples, int bars, int offset, string chain, int seed)
    {
        Dictionary<string, AudioClip> stems = Looped(song, barSamples, bars, seed), heard = Mastered(stems, chain);
        double inPlace = Run(stems, heard).WorstDb;

        (Command encoding, double worstDb) = Run(stems, heard.Each(stem => stem.Delayed(offset)));

        Assert.Matches($"Master +{offset} samples .* later", encoding.Output);
        Assert.DoesNotMatch(Rearranged, encoding.Output);
        Assert.Empty(encoding.Error);
        AssertAtLeast(inPlace - 3, worstDb, "The worst object");
    }

    [Theory]
    [InlineData("reggae", 88_200, 12, "", 1)]
    [InlineData("falcon69", 20_671.9, 40, "limit", 2)]
    [InlineData("britpop", 44_100, 20, "limit", 3)]
    public void Stems_without_their_leading_silence_enter_in_the_right_bar(
        string song, double barSamples, int bars, string chain, int seed)
    {
        Dictionary<string, AudioClip> whole = Looped(song, barSamples, bars, seed), trimmed = new(whole);
        foreach ((int index, string name) in trimmed.Keys.Index().Where(stem => stem.Index % 2 == 1).ToArray())
        {
            int start = (int)Math.Round((index + 1) * barSamples);
            trimmed[name] = whole[name].Cut(start..);
            whole[name] = trimmed[name].Delayed(start);
        }
        Dictionary<string, AudioClip> heard = Mastered(whole, chain);
        double inPlace = Run(whole, heard).WorstDb;

        (Command encoding, double worstDb) = Run(trimmed, heard);

        Assert.Matches("Master +in line with the stems\n", encoding.Output);
        Assert.Empty(encoding.Error);
        AssertAtLeast(inPlace - 3, worstDb, "The worst object");
    }

    [Theory]
    [InlineData("reggae", 88_200, 16, "", 1)]
    [InlineData("falcon69", 57_330.4, 20, "limit", 2)]
    public void Four_bars_that_are_cut_out_are_one_cut(string song, double barSamples, int bars, string chain, int seed)
    {
        Dictionary<string, AudioClip> stems = Looped(song, barSamples, bars, seed);
        (int from, int to) = ((int)Math.Round(6 * barSamples), (int)Math.Round(10 * barSamples));
        Dictionary<string, AudioClip> cut = stems.Each(stem => stem.Cut(..from).Then(stem.Cut(to..)));

        (Command encoding, double worstDb) = Run(stems, Mastered(cut, chain));

        Assert.Contains("starts with the stems", encoding.Output);
        Assert.Single(Regex.Matches(encoding.Output, Rearranged));

        // Where the two sides are nearly alike the cut is placed to a few milliseconds, which a soft object shows.
        AssertAtLeast(30, worstDb, "The worst object");
    }

    [Theory]
    [InlineData("reggae", "vocals", 1)]
    [InlineData("falcon69", "drums", 2)]
    [InlineData("beat", "acoustic", 3)]
    public void One_looped_stem_alone_is_found_in_its_master(string song, string name, int seed)
    {
        Dictionary<string, AudioClip> stems = Looped(song, barSamples: 44_100, bars: 16, seed);
        string report = Encode(stems.Values.Sum().Delayed(220), stems[name].Save(Scratch[name + ".wav"])).Output;
        Log(report);
        Assert.Matches("Master +220 samples .* later", report);
        Assert.DoesNotMatch(Rearranged, report);
    }

    [Fact]
    public void An_excerpt_that_could_be_from_any_bar_names_the_offset_only_if_that_changes_an_object()
    {
        const int Bar = 44_100;
        Dictionary<string, AudioClip> stems = Looped("reggae", Bar, bars: 14, seed: 1, restShare: 0);
        Dictionary<string, AudioClip> Excerpt() => stems.Each(stem => stem.Cut((6 * Bar)..(10 * Bar)));
        Assert.Empty(Run(stems, Excerpt()).Encoding.Error);

        // The only part that does not repeat is too faint to be found.
        stems["bass"] = AudioClip.Read(Path.Join(Folder("reggae"), "bass.flac")).Cut(..(14 * Bar)).Scaled(Gain(-36));
        string warnings = Run(stems, Excerpt()).Encoding.Error;
        Assert.Matches("the music repeats.*--offset", warnings);
        Assert.DoesNotMatch("Export|guide track|probably missing", warnings);

        string given = (-6 * Bar).ToString(CultureInfo.InvariantCulture);
        Assert.DoesNotContain("repeats", Run(stems, Excerpt(), "--offset", given).Encoding.Error);
    }

    /// <summary>One bar of each stem, repeated. Each stem rests in some bars.</summary>
    private static Dictionary<string, AudioClip> Looped(
        string song, double barSamples, int bars, int seed, double restShare = 0.25)
    {
        const int First = 132_300;
        const double FadeSamples = 100;
        var random = new Random(seed);
        int length = (int)barSamples;
        return Stems(song).Each(stem =>
        {
            AudioClip bar = stem.Cut(First..(First + length))
                .Faded(n => Math.Min(Math.Min(n, length - 1 - n) / FadeSamples, 1));
            int[] played = [.. Enumerable.Range(0, bars).Where(_ => random.NextDouble() >= restShare)];
            return bar.Each(samples =>
            {
                double[] looped = new double[(int)Math.Round(bars * barSamples)];
                Array.ForEach(played, index => samples.CopyTo(looped, (int)Math.Round(index * barSamples)));
                return looped;
            });
        });
    }

    private static Dictionary<string, AudioClip> Mastered(Dictionary<string, AudioClip> stems, string chain) =>
        chain == "" ? stems : Behind(chain, stems);

    private (Command Encoding, double WorstDb) Run(
        Dictionary<string, AudioClip> stems, Dictionary<string, AudioClip> heard, params string[] options)
    {
        foreach ((string name, AudioClip stem) in stems)
            stem.Save(Path.Join(Scratch["stems"], name + ".wav"));
        Command encoding = Encode(heard.Values.Sum(), [Scratch["stems"], .. options]);
        Log(encoding.Output + encoding.Error);
        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath));
        return (encoding, heard.Where(stem => stem.Value.Energy > 0).Min(stem => Sdr(stem.Value, objects[stem.Key])));
    }
}
