namespace Ussr.Plugin.Tests.Sends;

/// <summary>A released project, with sends and a learnt chain, reopens whole. See <see cref="Golden"/>.</summary>
public class GoldenProjectTests(FreshModule module) : SendTests(module)
{
    private static readonly double[] Faders = [1, 0.5, 1.4, 0.8];

    private static readonly Stereo[] Heard =
        [.. Song.Stems.Zip(Faders, (stem, gain) => Equalised(stem.Map(sample => gain * sample)))];

    [Fact]
    public void It_is_saved_again_with_nothing_lost()
    {
        using Project project = Reopen(Released("encoder"));

        AssertKept("Project/encoder.state", project.Encoder);
        foreach ((int index, SendTrack track) in project.Tracks.Index())
            AssertKept($"Project/send-{Song.StemCount - index}.state", track.Plugin);
    }

    [Fact]
    public void It_keeps_its_numbers_and_names_and_need_not_learn_the_chain_again()
    {
        string withoutMemory = string.Join(
            '\n', Released("encoder").Split('\n').Where(line => !line.StartsWith("match=", StringComparison.Ordinal)));

        Stereo bounce = Bounce(Released("encoder"));

        Assert.Equal(["vocals", "Moog", "Gitarre groß", "鼓"], NamesIn(bounce));
        Assert.InRange(OpeningSdr(bounce), 45, 200);
        Assert.InRange(OpeningSdr(Bounce(withoutMemory)), -99, 30);
    }

    private static string Released(string name) => File.ReadAllText(Golden.Path($"Project/{name}.state"));

    private static double OpeningSdr(Stereo bounce)
    {
        Range opening = 2048..(Song.Rate / 4);
        return Heard.Zip(Song.Split(bounce)).Average(pair => pair.Second[opening].SdrAgainst(pair.First[opening]));
    }

    // A comb, which gives each stem's pitch another gain and phase.
    private static Stereo Equalised(Stereo audio) => audio.Plus(audio.Delayed(60).Map(sample => -0.5 * sample));

    private Stereo Bounce(string encoderState)
    {
        using Project project = Reopen(encoderState);
        return project.Bounce();
    }

    // Backwards, in a host that gives no names, so that only the states can say which send is which.
    private Project Reopen(string encoderState)
    {
        var project = new Project(Module, Song.Rate) { Inputs = [Stereo.Sum(Heard)] };
        for (int number = Song.StemCount; number > 0; number--)
            project.AddTrack(null, Song.Stems[number - 1], state: Released($"send-{number}"));
        project.AddEncoder(encoderState);
        return project;
    }
}
