using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Export;

/// <summary>The kind of file that objects or a remix are written as.</summary>
/// <param name="Extension">With its dot.</param>
/// <param name="Bits">The depth of the file, or of what its lossy coder is given.</param>
/// <param name="Codec">That coder, if it has one.</param>
internal sealed record ExportKind(string Extension, int Bits, LossyCodec? Codec)
{
    private const string BitsOption = nameof(ExportOptions.Bits), FormatOption = nameof(ExportOptions.Format);
    private const double FarthestSeconds = 1e10;

    public static ExportKind OfRemix(string path, ExportOptions options)
    {
        const string Remix = "A remix";
        Refuse(options.Format is not null, FormatOption, Remix);
        Refuse(options.Groups.Count > 0, nameof(options.Groups), Remix);
        Refuse(options.LeavesOut, nameof(options.LeavesOut), Remix);
        Refuse(options.PlaceSeconds is not null, nameof(options.PlaceSeconds), Remix);
        if (LossyCodec.For(path) is null)
            OutputFormat.Check(path, nameof(Mix.Remix), kinds: ".wav, .flac, .m4a, .mp3 and .opus");
        return Of(path, Path.GetExtension(path), options);
    }

    public static ExportKind OfFolder(string folder, ExportOptions options)
    {
        string format = options.Format?.TrimStart('.').ToLowerInvariant() ?? "wav";
        bool isKnown = format is "wav" or "flac" or "m4a" or "mp3" or "opus";
        WrongOption.Check(isKnown, FormatOption, "wav, flac, m4a, mp3 or opus", $"'{options.Format}'");
        WrongOption.Check(
            Math.Abs(options.PlaceSeconds ?? 0) < FarthestSeconds, nameof(options.PlaceSeconds), "a time",
            options.PlaceSeconds);
        return Of(folder, $".{format}", options);
    }

    public static ExportKind OfStemFile(string path, ExportOptions options)
    {
        const string StemFile = "A stem file";
        Refuse(options.Format is not null, FormatOption, StemFile);
        Refuse(options.LeavesOut, nameof(options.LeavesOut), StemFile);
        return Of(path, ".m4a", options);
    }

    private static ExportKind Of(string label, string extension, ExportOptions options)
    {
        if (LossyCodec.For(extension) is { } codec)
        {
            if (options.Bits is not null)
                throw WrongOption.Of($"{codec.Name} has no depth, so leave out {BitsOption}.", BitsOption);
            codec.RequireCoder(label, Trouble.NoExportCoder);
            return new ExportKind(extension, 32, codec);
        }
        bool isFlac = OutputFormat.IsFlac(extension);
        WrongOption.Check(options.Bits is null or 32 or 24 or 16, BitsOption, "32, 24 or 16", options.Bits);
        return isFlac && options.Bits == 32
            ? throw WrongOption.Of(
                $"FLAC cannot hold floating point: give {BitsOption} 24 or 16, or write a .wav.", BitsOption)
            : new ExportKind(extension, options.Bits ?? (isFlac ? 24 : 32), null);
    }

    private static void Refuse(bool isGiven, string option, string what)
    {
        if (isGiven)
            throw WrongOption.Of($"{what} takes no {option}.", option);
    }
}
