namespace Ussr.Plugin.Tests.Sends;

/// <summary>Two projects, or two encoders, in one process.</summary>
public class PairingTests(FreshModule module) : SendTests(module)
{
    private static readonly Stereo[] OtherStems = Song.Compose(3, Song.Length, seed: 3);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Two_new_projects_that_play_at_once_keep_their_own_sends(bool isMasterFirst)
    {
        using Project first = Open(Song.Stems, isMasterFirst), second = Open(OtherStems, isMasterFirst);
        await AssertApart(first, second);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task So_do_two_saved_projects_even_if_one_is_a_copy_of_the_other(bool isCopy)
    {
        Saved one = Save(Song.Stems), other = isCopy ? one : Save(OtherStems);
        using Project first = Open(Song.Stems, saved: one), second = Open(OtherStems, saved: other);
        await AssertApart(first, second);
    }

    [Fact]
    public async Task Saved_sends_find_their_encoder_in_whatever_order_they_are_loaded()
    {
        Saved one = Save(Song.Stems), other = Save(OtherStems);
        using Project first = Empty(Song.Stems), second = Empty(OtherStems);
        second.AddEncoder(other.Encoder);
        AddTracks(first, Song.Stems, one);
        first.AddEncoder(one.Encoder);
        AddTracks(second, OtherStems, other);
        await AssertApart(first, second);
    }

    [Fact]
    public void A_send_added_to_the_older_project_is_claimed_by_the_mix_that_holds_it()
    {
        using Project first = Open([.. Song.Stems.Take(3)]), second = Open(OtherStems);
        first.AddTrack("3", Song.Stems[3]);
        first.Inputs = [Song.Mix];

        Assert.Equal(["0", "1", "2"], NamesIn(second.Bounce()));
        AssertStatus("Encoding", second.Encoder);
        first.Bounce();
        AssertStatus("A send changed its number", first.Encoder);

        AssertObjects(Song.Stems, first.Bounce());
        AssertStatus("Encoding", first.Encoder);
        Assert.Equal(["0", "1", "2"], NamesIn(second.Bounce()));
    }

    [Fact]
    public async Task Encoders_on_two_buses_sort_out_their_sends_by_ear()
    {
        using Project first = Empty(Song.Stems), second = Empty(OtherStems);
        AddTracks(first, Song.Stems);
        AddTracks(second, OtherStems);
        first.AddEncoder();
        second.AddEncoder();
        for (int start = 0; start < Song.Length; start += 2048)
        {
            second.Play(new Stretch(start, 2048));
            first.Play(new Stretch(start, 2048));
        }
        await AssertApart(first, second);
    }

    [Fact]
    public void A_send_says_when_there_is_no_encoder_and_follows_one_that_replaces_its_own()
    {
        using Project project = Empty(Song.Stems);
        AddTracks(project, Song.Stems, Save(Song.Stems));
        project.Tracks[0].Player.Run(Stereo.Silence(512));
        AssertStatus("No encoder", project.Tracks[0].Plugin);

        project.AddEncoder();
        AwaitStatus("Waiting", project.Tracks[0].Plugin);
        AssertObjects(Song.Stems, project.Bounce());
    }

    private static async Task AssertApart(Project first, Project second)
    {
        Stereo[] bounces = await Task.WhenAll(Task.Run(first.Bounce), Task.Run(second.Bounce));
        foreach ((Project project, Stereo bounce) in new[] { first, second }.Zip(bounces))
        {
            Assert.Equal(project.Tracks.Select((_, index) => $"{index}"), NamesIn(bounce).Order());
            Stereo[] objects = Song.Split(bounce, 16);
            Assert.All(
                project.Tracks, track => AssertClose(track.Audio.Middle(), objects[track.Number - 1].Middle(), 25));
            AssertStatus("Encoding", project.Encoder);
        }
    }

    private static void AddTracks(Project project, IReadOnlyList<Stereo> stems, Saved saved = null)
    {
        foreach ((int index, Stereo stem) in stems.Index())
            project.AddTrack($"{index}", stem, state: saved?.Sends[index]);
    }

    private Project Empty(IReadOnlyList<Stereo> stems) => new(Module, Song.Rate) { Inputs = [Stereo.Sum(stems)] };

    private Project Open(IReadOnlyList<Stereo> stems, bool isMasterFirst = false, Saved saved = null)
    {
        Project project = Empty(stems);
        if (isMasterFirst) project.AddEncoder(saved?.Encoder);
        AddTracks(project, stems, saved);
        if (!isMasterFirst) project.AddEncoder(saved?.Encoder);
        return project;
    }

    private Saved Save(IReadOnlyList<Stereo> stems)
    {
        using Project project = Open(stems);
        project.Play(new Stretch(0, 4096));
        return new Saved(project.Encoder.State, [.. project.Tracks.Select(track => track.Plugin.State)]);
    }

    private sealed record Saved(string Encoder, string[] Sends);
}
