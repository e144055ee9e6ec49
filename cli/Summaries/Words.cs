using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>How every command describes a file.</summary>
internal static class Words
{
    /// <summary>Its kind and its length. A lossy file's samples have no depth to speak of.</summary>
    public static string For(AudioFile file, int? kbps = null)
    {
        string kind = file.Codec is null ? $"{file.Format}" : $"{file.Format.SampleRate} Hz, {file.Codec}";
        return $"{kind}{(kbps is null ? "" : $" at {kbps} kbit/s")}, {Time(file, file.Length)}";
    }

    public static string Time(AudioFile file, long samples) => Timecode.Of(samples, file.Format.SampleRate);

    public static string Size(long bytes) => $"{bytes / 1000.0:0} kB";
}
