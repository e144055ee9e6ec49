using Ussr.Dsp;

namespace Ussr.Plugin.Tests.Sends;

/// <summary>
/// A released project with qualities, notes and stems that have filters of their own. See <see cref="Golden"/>.
/// </summary>
public class GoldenOfferTests(FreshModule module) : SendTests(module)
{
    private const string StateFile = "Notes/encoder.state";

    // Neighbours in pitch get other combs, so that no filter on the master could stand for them.
    private static readonly Stereo[] Heard =
        [.. Song.Stems.Select((stem, index) => stem.Plus(stem.Delayed(3 + (4 * index)).Map(sample => -0.4 * sample)))];

    private static readonly ArtistNotes Notes = new(
        [new("Karaoke", [new(IsMuted: true)]), new("Übung", [new(), new(GainDb: -6, Pan: 0.4), new(IsSoloed: true)])],
        new Dictionary<int, Colour> { [0] = new(255, 128, 0), [3] = new(0, 96, 255) }, "For practice only. ©", true);

    private static string Released => File.ReadAllText(Golden.Path(StateFile));

    [Fact]
    public void It_is_saved_again_with_nothing_lost()
    {
        using Project project = Reopen(Released);

        AssertKept(StateFile, project.Encoder);
    }

    [Fact]
    public void Its_first_bounce_has_its_notes_and_its_qualities_from_the_start()
    {
        string withoutMemory = string.Join(
            '\n', Released.Split('\n').Where(line => !line.StartsWith("match=", StringComparison.Ordinal)));

        Stereo bounce = Bounce(Released);

        double[] sdrs = OpeningSdrs(bounce);
        Assert.Equal(Notes, NotesIn(bounce));
        Assert.Equal(30, sdrs.Min(), 2.0);

        // 40 dB was asked for, and what the match misses comes on top.
        Assert.InRange(sdrs[1], 36, 42);
        Assert.InRange(OpeningSdrs(Bounce(withoutMemory)).Max(), -99, 23);
    }

    private static double[] OpeningSdrs(Stereo bounce)
    {
        Range opening = 2048..(Song.Rate / 2);
        return [.. Heard.Zip(Song.Split(bounce), (stem, found) => found[opening].SdrAgainst(stem[opening]))];
    }

    private Stereo Bounce(string state)
    {
        using Project project = Reopen(state);
        return project.Bounce();
    }

    private Project Reopen(string state)
    {
        var project = new Project(Module, Song.Rate) { Inputs = [Stereo.Sum(Heard), .. Song.Stems] };
        project.AddEncoder(state);
        return project;
    }
}
