using Ussr.RoundTrip;

namespace Ussr.Testing;

/// <summary>The real songs as people master them. A test that needs an absent plugin is skipped.</summary>
internal static class RealMasters
{
    /// <summary>The songs that plugin chains are judged on. The other two would double the time.</summary>
    public static readonly string[] ChainSongs = ["reggae", "beat", "falcon69", "francium"];

    private static readonly MasterCache Cache = new(Path.Join(Checkout.Root, "artifacts", "masters"));

    /// <summary>A song by its name, made up as <see cref="MasterCase.Of"/> does.</summary>
    public static MasterCase Of(string song, string recipe) =>
        Of(RoundTrip.Song.Read(Checkout.Shared($"songs/{song}")), recipe);

    public static MasterCase Of(RoundTrip.Song song, string recipe)
    {
        foreach (StudioPlugin plugin in MasterCase.PluginsOf(recipe))
        {
            Checkout.Tool("ffmpeg", "ffmpeg");
            Checkout.Installed(plugin.InstalledPath, plugin.Package);
        }
        return MasterCase.Of(song, recipe, Cache);
    }
}
