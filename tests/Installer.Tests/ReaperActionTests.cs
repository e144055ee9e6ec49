using System.Text;
using System.Text.RegularExpressions;

namespace Ussr.Installer.Tests;

/// <summary>The ReaScripts, under Lua and the stand-in for Reaper that is in the folder "reaper".</summary>
public sealed partial class ReaperActionTests : IDisposable
{
    private static readonly string LuaTests = Path.Combine(Checkout.Root, "tests", "Installer.Tests", "reaper");

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Behaviours =>
    [
        .. Directory.GetFiles(LuaTests, "*_tests.lua")
            .SelectMany(file => TestName().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value),
    ];

    [Theory]
    [MemberData(nameof(Behaviours))]
    public void Holds(string behaviour)
    {
        RunLua(behaviour);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void The_real_encoder_takes_the_names_from_the_action_s_preset_and_keeps_its_settings()
    {
        RunLua("write preset");
        byte[] preset = File.ReadAllBytes(_folder["preset"]);
        using var module = new PluginModule(Checkout.Artifact("linux-x64/USSR.vst3"));
        using HostedPlugin encoder = module.Create("USSR Encoder");
        Assert.True(encoder.LoadState("USSR Encoder state 1\nparam.1=0.5\nname.4=Stale\nend\n"));

        Assert.True(encoder.LoadState(preset[48..(int)BitConverter.ToInt64(preset, 40)]));

        string classId = module.Classes.Single(kind => kind.Name == "USSR Encoder").Id.Replace("-", "");
        Assert.Equal(classId, Encoding.ASCII.GetString(preset, 8, 32));
        Assert.Contains($"name.1=Drums\nname.2=Bässe 低音\nname.3={new string('é', 31)}\nname.4=\n", encoder.State);
        Assert.Equal("16-bit", encoder.Text("Delivery"));
    }

    [Fact]
    public void Tracks_are_named_from_what_the_real_decoder_has_heard()
    {
        Command.Run(Checkout.Artifact("linux-x64/ussr"), "demo", "-o", _folder["demo"]).Succeeded();
        string bundle = Checkout.Artifact("linux-x64/USSR.vst3");
        File.WriteAllText(_folder["state"], Renders.Decode(bundle, _folder["demo/mix.wav"], _folder["outputs"]));

        var stems = Directory.GetFiles(_folder["demo/stems"]).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(["Mix", .. stems.Order(StringComparer.Ordinal), "Rest"], RunLua("read state").Split(", "));
    }

    [Theory]
    [InlineData("m4a")]
    [InlineData("mp3")]
    [InlineData("opus")]
    public void Data_that_the_real_command_has_embedded_is_found(string extension)
    {
        Checkout.Tool("ffmpeg", "ffmpeg");
        double[] tone = [.. Enumerable.Range(0, 20_000).Select(at => 0.3 * Math.Sin(at / 9.0))];
        Renders.Write(_folder["stem.wav"], new Stereo(tone, tone), 44_100);
        string song = _folder[$"song.{extension}"];
        File.WriteAllText(_folder["song path"], song);
        Assert.Contains("sample rate", RunLua("play song"));

        Command.Run(Checkout.Artifact("linux-x64/ussr"), "encode", _folder["stem.wav"], "-o", song).Succeeded();

        Assert.DoesNotContain("sample rate", RunLua("play song"));
    }

    [Fact]
    public void An_item_becomes_a_folder_of_its_objects_whatever_its_file_is_called()
    {
        const string Title = "it's $(touch x) `é` \"1\"; 100%";
        string ussr = Checkout.Artifact("linux-x64/ussr"), song = _folder[$"{Title}.wav"];
        double[] Tone(double period) => [.. Enumerable.Range(0, 30_000).Select(at => 0.3 * Math.Sin(at / period))];
        Renders.Write(_folder["voice.wav"], new Stereo(Tone(9), Tone(9)), 44_100);
        Renders.Write(_folder["bäss].wav"], new Stereo(Tone(70), Tone(70)), 44_100);
        Command.Run(
            ussr, "encode", _folder["voice.wav"], _folder["bäss].wav"], "--colour", "bäss]=#123456", "-o", song)
            .Succeeded();
        File.WriteAllText(_folder["song path"], song);
        string[] objects = ["voice", "bäss]", "rest"], colours = ["FF8A5C", "123456", "A3ABBA"];

        // The second run must leave the files of the first alone.
        foreach (string folder in (string[])[$"{Title} objects", $"{Title} objects 2"])
        {
            string[] lines = RunLua("split song").Split('\n', StringSplitOptions.RemoveEmptyEntries);

            string children = string.Join(", ", objects.Select(name => $"Samples/{Title}/{name}"));
            Assert.Equal($"Samples, Samples/Mix, Samples/{Title}, {children}, Beat", lines[0]);
            Assert.Equal(colours.Zip(objects, (rgb, name) => $"{rgb} {_folder[$"{folder}/{name}.wav"]}"), lines[1..]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [GeneratedRegex("^test\\(\"(.+)\", function", RegexOptions.Multiline)]
    private static partial Regex TestName();

    private string RunLua(string test) => Command.Run(
        "env", $"PATH={Path.Combine(Checkout.Root, "artifacts", "linux-x64")}:/usr/bin:/bin",
        Checkout.Tool("lua5.4", "lua5.4"), Path.Combine(LuaTests, "run.lua"),
        Path.Combine(Checkout.Root, "installer", "reaper"), _folder.Root, test).Succeeded().Output;
}
