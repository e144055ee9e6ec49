using System.Xml.Linq;

namespace Ussr.Plugin.Tests.RealHosts;

public class ArdourDragTests
{
    [Fact]
    [Slow]
    public void Objects_that_are_dragged_from_the_decoder_s_window_become_tracks_and_know_their_place()
    {
        Checkout.Tool("ardour", "ardour");
        Checkout.Tool("Xvfb", "xvfb");
        Checkout.Tool("xdotool", "xdotool");
        Checkout.Tool("import", "imagemagick");
        using var folder = new ScratchFolder();
        string song = folder["it's 100% #1 é.wav"], rig = Path.Combine(Checkout.Root, "tests", "hosts", "ardour");
        Ardour.Ussr("demo", "-o", folder["demo"]);
        File.Move(folder["demo/mix.wav"], song);

        string saved = Command.Run(
            "env", $"SONG={song}", $"RIG={Path.Combine(rig, "rig.lua")}", Path.Combine(rig, "ardour-window.sh"),
            Path.Combine(rig, "drag.lua"), BundlePath, Path.Combine(rig, "drag.sh")).Succeeded().Output;

        XElement session = XElement.Parse(saved);
        string[] objects = ["bass", "bass.1", "drums", "flute", "guitar", "keys", "strings", "rest"];
        Assert.Equal(objects, Each("Route", "name").Skip(2));

        // The song lies at one second, in Ardour's ticks. Its own two channels come first.
        Assert.Equal(Enumerable.Repeat("a282240000", 2 * objects.Length), Each("Source", "natural-position").Skip(2));

        IEnumerable<string> Each(string element, string attribute) =>
            session.Element($"{element}s").Elements().Select(each => (string)each.Attribute(attribute));
    }
}
