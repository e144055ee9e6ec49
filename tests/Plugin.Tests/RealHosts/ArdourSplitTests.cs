using Ussr.Files;

namespace Ussr.Plugin.Tests.RealHosts;

public class ArdourSplitTests
{
    [Fact]
    [Slow]
    public void The_action_puts_each_object_where_the_region_was_and_one_undo_takes_that_back()
    {
        const string Title = "it's $(x) é", Place = "2 channels|51000|1000|20000";
        Checkout.Tool("ardour", "ardour");
        Checkout.Tool("Xvfb", "xvfb");
        Checkout.Tool("xdotool", "xdotool");
        using var folder = new ScratchFolder();
        string song = folder[$"{Title}.wav"], rig = Path.Combine(Checkout.Root, "tests", "hosts", "ardour");
        string[] stems = [.. Song.Names.Select(name => folder[$"{name}.wav"])];
        foreach ((string path, Stereo stem) in stems.Zip(Song.Stems))
            new AudioClip(Song.Rate, stem.Left, stem.Right).Write(path);
        Ardour.Ussr(["encode", .. stems, "--colour", $"{Song.Names[2]}=#123456", "--no-check", "-o", song]);

        string[] lines = Command.Run(
            "env", $"SONG={song}", $"ACTION={Path.Combine(Checkout.Root, "installer", "ardour", "ussr_split.lua")}",
            $"PATH={Path.GetDirectoryName(Checkout.Artifact("linux-x64/ussr"))}:/usr/bin:/bin",
            Path.Combine(rig, "ardour-window.sh"), Path.Combine(rig, "split.lua"))
            .Succeeded().Output.Trim().Split('\n');

        Assert.True(lines.Contains("undo"), string.Join('\n', lines));
        string original = $"{Title}|{lines[0].Split('|').ElementAtOrDefault(1)}|{Place}";
        string[] colours = ["FF8A5C", "5CA8FF", "123456", "F77FBE", "A3ABBA"];
        var objects = Song.Names.Append("rest").Zip(colours, (name, colour) => $"{name}|{colour}|{Place}|heard");
        Assert.Equal([$"{original}|muted", .. objects, "undo", $"{original}|heard"], lines);
    }
}
