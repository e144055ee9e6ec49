using Ussr.Files;
using Ussr.Files.Tags;

namespace Ussr.Songs.Streaming;

/// <summary>Chooses between WAV and FLAC by an output's extension.</summary>
internal static class OutputFormat
{
    public static bool IsFlac(string path) =>
        Path.GetExtension(path).Equals(".flac", StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses any other extension, and names the kinds of file that a method does write.</summary>
    public static void Check(string path, string method, string kinds)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not ("" or ".WAV" or ".WAVE" or ".BWF" or ".RF64" or ".FLAC"))
            throw WrongOption.Of($"{path}: {method} writes {kinds} files, which you can convert afterwards.", method);
    }

    public static AudioWriter Start(Stream stream, string path, AudioFormat format, AudioTags? tags = null) =>
        IsFlac(path) ? AudioWriter.Flac(stream, format, tags) : AudioWriter.Wav(stream, format, tags);
}
