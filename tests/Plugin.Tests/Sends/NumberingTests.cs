namespace Ussr.Plugin.Tests.Sends;

public class NumberingTests(FreshModule module) : SendTests(module)
{
    private static readonly Stretch Moment = new(0, 4096);

    [Fact]
    public void Objects_take_the_order_of_the_tracks_and_not_that_in_which_the_sends_were_added()
    {
        using var project = new Project(Module, Song.Rate) { Inputs = [Song.Mix] };
        project.AddEncoder();
        project.Master.IsPlaying = false;
        foreach (int index in (int[])[2, 0, 3, 1])
        {
            project.AddTrack(Song.Names[index], Song.Stems[index], index + 1);
            project.Master.Run(Stereo.Silence(512));
        }
        project.Master.IsPlaying = true;

        Stereo bounce = project.Bounce();
        Assert.Equal(Song.Names, NamesIn(bounce));
        AssertObjects(Song.Stems, bounce);
    }

    [Fact]
    public void Numbers_stay_when_a_track_is_added_above_or_duplicated_and_when_the_project_is_reopened()
    {
        string encoderState;
        string[] states;
        using (Project project = NewProject(stems: [.. Song.Stems.Take(2)]))
        {
            project.Play(Moment);
            project.AddTrack("new", Song.Stems[2], index: 0);
            project.AddTrack("copy", Song.Stems[3], index: 9, state: project.Tracks[0].Plugin.State);
            project.Inputs = [Song.Mix];
            project.Play(Moment);
            Assert.Equal([1, 2, 3, 4], project.Tracks.Select(track => track.Number));
            encoderState = project.Encoder.State;
            states = [.. project.Tracks.Select(track => track.Plugin.State)];
        }

        // This time the host gives no names, and makes the plugins in another order.
        using var reopened = new Project(Module, Song.Rate) { Inputs = [Song.Mix] };
        foreach (int index in (int[])[3, 1, 2, 0]) reopened.AddTrack(null, Song.Stems[index], state: states[index]);
        reopened.AddEncoder(encoderState);
        Stereo bounce = reopened.Bounce();
        Assert.Equal(["vocals", "bass", "new", "copy"], NamesIn(bounce));
        AssertObjects(Song.Stems, bounce);
    }

    [Fact]
    public void A_name_follows_its_track_unless_one_has_been_typed()
    {
        using Project project = NewProject();
        project.Tracks[0].Plugin.PlaceOnTrack(new string('é', 100), null);
        Assert.True(project.Tracks[1].Plugin.LoadState(PartialState(SendName, "name=Moog")));
        project.Tracks[1].Plugin.PlaceOnTrack("Audio 7", 2);
        Assert.Equal([new string('é', 31), "Moog", .. Song.Names.Skip(2)], NamesIn(project.Bounce()));
    }

    [Fact]
    public void Sends_take_the_numbers_that_sidechains_leave()
    {
        using var project = new Project(Module, Song.Rate) { Inputs = [Song.Mix, Song.Stems[0], null, Song.Stems[2]] };
        project.AddTrack(Song.Names[1], Song.Stems[1]);
        project.AddTrack(Song.Names[3], Song.Stems[3]);
        project.AddEncoder(PartialState(EncoderName, $"name.1={Song.Names[0]}", $"name.3={Song.Names[2]}"));

        AssertSame(Song.Bounce, project.Bounce());
        AssertStatus("Encoding", project.Encoder);
    }

    [Fact]
    public void Sends_that_have_not_played_make_way_in_their_order_when_a_script_names_sidechains()
    {
        using var project = new Project(Module, Song.Rate) { Inputs = [Song.Mix, Song.Stems[0], null, Song.Stems[2]] };
        project.AddTrack(Song.Names[1], Song.Stems[1]);
        project.AddTrack(Song.Names[3], Song.Stems[3]);
        project.AddEncoder();
        project.Master.IsPlaying = false;
        project.Master.Run(Stereo.Silence(512));
        project.Master.IsPlaying = true;

        project.Encoder.LoadState(PartialState(EncoderName, $"name.1={Song.Names[0]}", $"name.3={Song.Names[2]}"));

        Assert.Equal(Song.Names, NamesIn(project.Bounce()));
    }

    [Fact]
    public void A_sidechain_that_enters_on_a_send_s_number_spoils_one_bounce_and_says_so()
    {
        Stereo entering = Song.Stems[0].Delayed(60_000);
        using Project project = NewProject(stems: [Song.Stems[1]]);
        project.Inputs = [entering.Plus(Song.Stems[1]), entering];

        project.Bounce();
        AssertStatus("A send changed its number", project.Encoder);

        Stereo second = project.Bounce();
        AssertStatus("Encoding", project.Encoder);
        Assert.Equal(["", "vocals"], NamesIn(second));
        AssertObjects([entering, Song.Stems[1]], second);
    }

    [Fact]
    public void Twelve_sends_can_replace_twelve_sidechains()
    {
        Stereo[] stems = Song.Compose(12, 10_000);
        using var project = new Project(Module, Song.Rate) { Inputs = [Stereo.Sum(stems), .. stems] };
        project.AddEncoder(Song.NamesState(stems.Select((_, index) => $"part {index}")));
        project.Play(Moment);

        project.Inputs = [Stereo.Sum(stems)];
        foreach ((int index, Stereo stem) in stems.Index()) project.AddTrack($"part {index}", stem, index + 1);
        project.Play(Moment);

        AssertStatus("Encoding", project.Encoder);
        Assert.Equal(Enumerable.Range(1, 12), project.Tracks.Select(track => track.Number));
    }

    [Fact]
    public void A_seventeenth_send_is_reported_at_both_ends_until_there_is_room()
    {
        using Project project = NewProject(stems: Song.Compose(17, 10_000));
        project.Play(Moment);
        AssertStatus("One send too many", project.Encoder);
        AwaitStatus("One too many", project.Tracks[16].Plugin);

        project.Remove(project.Tracks[4]);
        project.Inputs = [Stereo.Sum(project.Tracks.Select(track => track.Audio))];
        project.Play(Moment);
        Assert.Equal(5, project.Tracks[^1].Number);
        AssertStatus("Encoding", project.Encoder);
    }
}
