using Ussr.Files;

namespace Ussr.Songs.Projects;

/// <summary>What a project's file calls the library's options.</summary>
internal static class OptionKeys
{
    private static readonly Dictionary<string, string> Keys = new()
    {
        [nameof(Song.Release)] = "format",
        [nameof(Song.Stems)] = "stems",
        [nameof(Song.Master)] = "mix",
        [nameof(Song.OffsetSamples)] = "offset",
        [nameof(Song.Channels)] = "channels",
        [nameof(ReleaseOptions.Bits)] = "bits",
        [nameof(ReleaseOptions.SampleRate)] = "rate",
        [nameof(ReleaseOptions.CeilingDbtp)] = "ceiling",
        [nameof(ReleaseOptions.AudioKbps)] = "audioKbps",
        [nameof(ReleaseOptions.KbpsPerObject)] = "kbps",
        [nameof(ReleaseOptions.SidecarPath)] = "sidecar",
        [nameof(ReleaseOptions.NoWatermark)] = "noWatermark",
        [nameof(ReleaseOptions.NoResidual)] = "noResidual",
        [nameof(ReleaseOptions.BandsPerErb)] = "bands",
        [nameof(ReleaseOptions.QualityDb)] = "quality",
        [nameof(ReleaseOptions.NoCheck)] = "noCheck",
        [nameof(ReleaseOptions.ReportPath)] = "report",
    };

    /// <summary>A refusal in the file's own words, at the line of that option or else its owner's.</summary>
    public static InputException InFile(InputException refusal, Setting owner)
    {
        Setting place = refusal.Values.Select(name => owner[Keys.GetValueOrDefault(name, name)])
            .FirstOrDefault(setting => setting is not null) ?? owner;
        return place.Mistake(refusal.Reworded(name => $"\"{Keys.GetValueOrDefault(name, name)}\""));
    }

    /// <summary>Runs a step that may refuse an option.</summary>
    public static T Checked<T>(Setting owner, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException refusal) when (refusal.Trouble == Trouble.Option)
        {
            throw InFile(refusal, owner);
        }
    }
}
