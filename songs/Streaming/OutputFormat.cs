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

    public static int Bits(ExportOptions options, bool isFlac)
    {
        const string Name = nameof(options.Bits);
        WrongOption.Check(options.Bits is null or 32 or 24 or 16, Name, "32, 24 or 16", options.Bits);
        return isFlac && options.Bits == 32
            ? throw WrongOption.Of($"FLAC cannot hold floating point: give {Name} 24 or 16, or write a .wav.", Name)
            : options.Bits ?? (isFlac ? 24 : 32);
    }

    public static AudioWriter Start(Stream stream, string path, AudioFormat format, AudioTags? tags = null) =>
        IsFlac(path) ? AudioWriter.Flac(stream, format, tags) : AudioWriter.Wav(stream, format, tags);
}
