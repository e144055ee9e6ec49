using Ussr.Cli.Shell;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Tags;

namespace Ussr.Cli.Streaming;

/// <summary>Chooses between WAV and FLAC by an output's extension.</summary>
internal static class OutputFormat
{
    public static bool IsFlac(string path)
    {
        Check(path, kinds: ".wav and .flac");
        return Path.GetExtension(path).Equals(".flac", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Refuses any other extension, and names the kinds of file that the command does write.</summary>
    public static void Check(string path, string kinds)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not ("" or ".WAV" or ".WAVE" or ".BWF" or ".RF64" or ".FLAC"))
            throw new UsageException($"{path}: this command writes {kinds} files, which you can convert afterwards.");
    }

    public static AudioWriter Start(this OutputFiles files, string path, AudioFormat format, AudioTags? tags = null) =>
        Start(files.Create(path), IsFlac(path), format, tags);

    public static AudioWriter Start(Stream stream, bool isFlac, AudioFormat format, AudioTags? tags) =>
        isFlac ? AudioWriter.Flac(stream, format, tags) : AudioWriter.Wav(stream, format, tags);
}
