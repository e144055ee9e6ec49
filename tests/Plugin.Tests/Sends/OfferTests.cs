using Ussr.Dsp;

namespace Ussr.Plugin.Tests.Sends;

/// <summary>The artist's notes and quality, from a project to its bounce.</summary>
public sealed class OfferTests(FreshModule module) : SendTests(module)
{
    private static readonly Preset Instrumental = new("Instrumental", [new(IsMuted: true)]);

    [Fact]
    public void A_bounce_carries_the_projects_notes_and_the_colours_of_its_tracks()
    {
        Colour orange = new(255, 128, 0), grey = new(9, 9, 9);
        var chosen = new ArtistNotes([Instrumental], new Dictionary<int, Colour> { [1] = grey }, "Mine.", true);
        string line = $"notes={Convert.ToBase64String(chosen.Bytes)}";
        using Project project = NewProject();
        project.Tracks[0].Plugin.PlaceOnTrack(null, null, argb: 0xFFFF8000);
        project.Tracks[1].Plugin.PlaceOnTrack(null, null, argb: 0xFF0000FF);
        Assert.True(project.Encoder.LoadState(PartialState(EncoderName, line)));
        var expected = new ArtistNotes(
            [Instrumental], new Dictionary<int, Colour> { [0] = orange, [1] = grey }, "Mine.", true);

        // Colours reach the audio by way of another thread.
        Eventually(() => expected.Equals(NotesIn(project.Bounce())), () => "The notes never came.");

        Assert.Contains($"\n{line}\n", project.Encoder.State, StringComparison.Ordinal);
        Assert.False(project.Encoder.LoadState(PartialState(EncoderName, "notes=?")));
        Assert.Equal(0, project.AllocatedBytes);
    }

    [Fact]
    public void The_quality_controls_set_what_a_listener_gets()
    {
        using Project project = NewProject();
        project.Master.Set("Quality", 30);
        project.Master.Set("Stem 2 Quality", 40);

        Stereo[] objects = Song.Split(project.Bounce());

        double[] sdrs = [.. objects.Zip(Song.Stems, (found, stem) => found.Middle().SdrAgainst(stem.Middle()))];
        Assert.Equal(40, sdrs[1], 2.0);
        Assert.Equal(30, sdrs.Min(), 2.0);
        Assert.Equal(0, project.AllocatedBytes);
    }
}
