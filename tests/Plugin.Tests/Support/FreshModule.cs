namespace Ussr.Plugin.Tests;

/// <summary>A loaded copy of the audio module, which has never run and shares nothing with any other.</summary>
public sealed class FreshModule : IDisposable
{
    private readonly BundleCopy _copy = new();

    public FreshModule() => Loaded = new PluginModule(_copy.BundlePath);

    public PluginModule Loaded { get; }

    public void Dispose()
    {
        Loaded.Dispose();
        _copy.Dispose();
    }
}
