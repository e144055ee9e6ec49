namespace Ussr.Files.Stems;

/// <summary>What a file's name says it is. This decides what a folder stands for, never how a file is read.</summary>
public static class FileKinds
{
    private static readonly HashSet<string> AudioExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ".wav", ".wave", ".bwf", ".rf64", ".bw64", ".aif", ".aiff", ".aifc", ".flac",
        ".w64", ".caf", ".wv", ".ape", ".au", ".mp3", ".mp2", ".m4a", ".aac", ".ogg", ".oga", ".opus", ".wma",
    };

    /// <summary>Whether a folder of stems stands for it.</summary>
    public static bool IsAudio(string name) => AudioExtensions.Contains(Path.GetExtension(name)) || IsBundle(name);

    /// <summary>Whether it is a whole song's stems in one file.</summary>
    public static bool IsBundle(string name) => EndsIn(name, ".stem.mp4") || IsMogg(name);

    /// <summary>Whether it is of a kind that may be a stem, but is as likely to be a video.</summary>
    public static bool MayBeAudio(string name) => !IsAudio(name) && (EndsIn(name, ".mp4") || IsMatroska(name));

    internal static bool IsMatroska(string name) =>
        Path.GetExtension(name).ToUpperInvariant() is ".MKA" or ".MKV" or ".WEBM";

    internal static bool IsMogg(string name) => EndsIn(name, ".mogg");

    internal static bool IsStemFile(string name) => EndsIn(Path.GetFileNameWithoutExtension(name), ".stem");

    /// <summary>Whether it is read as a folder.</summary>
    public static bool IsArchive(string name) => EndsIn(name, ".zip");

    /// <summary>Whether a file is one that a system or a DAW keeps beside audio, which a shell's * sweeps up.</summary>
    public static bool IsClutter(string path) =>
        Path.GetFileName(path).ToUpperInvariant()
            is ['.', '_', ..] or ".DS_STORE" or "THUMBS.DB" or "DESKTOP.INI" or "__MACOSX" ||
        Path.GetExtension(path).ToUpperInvariant() is ".ASD" or ".REAPEAKS" or ".REAPINDEX" or ".PKF" or ".SFK";

    private static bool EndsIn(string name, string ending) => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
