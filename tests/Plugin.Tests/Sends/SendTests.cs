using Ussr.Dsp;

namespace Ussr.Plugin.Tests.Sends;

/// <summary>
/// A send finds any encoder in its module. So these tests have a module of their own, and take turns in it.
/// </summary>
[Collection(nameof(SendTests))]
public abstract class SendTests(FreshModule module)
{
    /// <summary>200 ms, by which Reaper renders tracks before the master.</summary>
    protected const int Ahead = Song.Rate / 5;

    protected PluginModule Module => module.Loaded;

    /// <summary>The test song, with a send on each stem's track.</summary>
    protected Project NewProject(string hostName = PluginModule.HostName, IReadOnlyList<Stereo> stems = null)
    {
        stems ??= Song.Stems;
        var project = new Project(Module, Song.Rate, hostName) { Inputs = [Stereo.Sum(stems)] };
        foreach ((int index, Stereo stem) in stems.Index())
            project.AddTrack(index < Song.StemCount ? Song.Names[index] : $"track {index + 1}", stem, index + 1);
        project.AddEncoder();
        return project;
    }

    protected static void StandStill(Project project)
    {
        project.Master.IsPlaying = false;
        project.Master.Run(Stereo.Silence(project.Encoder.LatencySamples + 10_000));
        project.Master.IsPlaying = true;
    }

    protected static void AssertStatus(string beginning, HostedPlugin plugin) =>
        Assert.StartsWith(beginning, plugin.Text("Status"), StringComparison.Ordinal);

    /// <summary>For a send, which hears from its encoder on another thread.</summary>
    protected static void AwaitStatus(string beginning, HostedPlugin plugin) => Eventually(
        () => plugin.Text("Status").StartsWith(beginning, StringComparison.Ordinal), () => plugin.Text("Status"));

    protected static void AssertObjects(IReadOnlyList<Stereo> stems, Stereo bounce, double leastDb = 25) => Assert.All(
        stems.Zip(Song.Split(bounce, stems.Count)),
        pair => AssertClose(pair.First.Middle(), pair.Second.Middle(), leastDb));

    /// <summary>The names that a listener gets, as far as the last object that has one.</summary>
    protected static string[] NamesIn(Stereo bounce)
    {
        using HostedPlugin decoder = NewDecoder();
        using var player = new Player(decoder, Song.Rate);
        player.Bounce(bounce);
        IEnumerable<string> names = decoder.State.Split('\n')
            .Where(line => line.StartsWith("name.", StringComparison.Ordinal)).Select(line => line.Split('=', 2)[1]);
        return [.. names.Reverse().SkipWhile(name => name.Length == 0).Reverse()];
    }

    protected static ArtistNotes NotesIn(Stereo bounce)
    {
        var decoder = new Decoder(Song.Rate);
        decoder.Process(bounce.Left, bounce.Right, objects: null);
        return decoder.Notes.Read();
    }
}

[CollectionDefinition(nameof(SendTests))]
public sealed class InSendModule : ICollectionFixture<FreshModule>;
