using Ussr.Files;
using Ussr.RoundTrip;

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>The encoder cannot look ahead as the command does. Having heard the song should make up for that.</summary>
[Slow]
public sealed class RealMasterTests
{
    [Theory]
    [InlineData("shelves")]
    [InlineData(PluginChain.Usual)]
    public void Behind_real_plugins_a_reopened_project_comes_within_3_dB_of_the_command(string stages) =>
        AssertNearTheCommand(stages, RealMasters.ChainSongs);

    [Theory]
    [InlineData(MasterCase.Ducked)]
    [InlineData(MasterCase.Ridden)]
    [InlineData(MasterCase.Muted)]
    public void With_a_stem_whose_level_moves_a_reopened_project_comes_within_3_dB_of_the_command(string change) =>
        AssertNearTheCommand(change, "reggae");

    private static void AssertNearTheCommand(string recipe, params string[] songs)
    {
        (double Plugin, double Command)[] means = [.. songs.Select(song =>
        {
            MasterCase given = RealMasters.Of(song, recipe);
            double[] command = given.Sdrs(ByCommand(given)), plugin = given.Sdrs(ByReopenedEncoder(given));
            TestContext.Current.TestOutputHelper.WriteLine(
                $"{song}, plugin: {plugin.Average():0.0} dB ({given.Listed(plugin)})\n" +
                $"{song}, command: {command.Average():0.0} dB ({given.Listed(command)})");
            return (plugin.Average(), command.Average());
        })];

        double pluginDb = means.Average(mean => mean.Plugin), commandDb = means.Average(mean => mean.Command);
        Assert.True(pluginDb >= commandDb - 3, $"The plugin gives {pluginDb:0.0} dB, the command {commandDb:0.0} dB.");
    }

    private static AudioClip[] ByCommand(MasterCase given)
    {
        string ussr = Checkout.Artifact("linux-x64/ussr");
        using var scratch = new ScratchFolder();
        Command.Run(ussr, ["encode", .. given.Write(scratch.Root), "-o", scratch["mix.wav"]]).Succeeded();
        Command.Run(ussr, "split", scratch["mix.wav"], "-o", scratch["objects"]).Succeeded();
        return given.ReadObjects(scratch["objects"]);
    }

    private static IEnumerable<AudioClip> ByReopenedEncoder(MasterCase given)
    {
        int rate = given.Master.SampleRate, count = given.Stems.Stems.Length;
        Stereo[] inputs =
            [.. given.Stems.Stems.Prepend(given.Master).Select(clip => new Stereo(clip.Left, clip.Right))];
        Stereo Bounce(HostedPlugin encoder)
        {
            using var player = new Player(encoder, rate);
            return player.Bounce(inputs);
        }

        using HostedPlugin fresh = NewEncoder(count), reopened = NewEncoder(count);
        Bounce(fresh);
        Assert.True(reopened.LoadState(fresh.State));
        return Song.Split(Bounce(reopened).Rounded(24), count, rate)
            .Select(audio => new AudioClip(rate, audio.Left, audio.Right));
    }
}
