namespace Ussr.Studio.Shell;

/// <summary>The system's dialogs and programs. A dialog that is cancelled gives nothing.</summary>
internal interface IDesktop
{
    Task<string[]> PickFiles(string title, FileFilter filter, bool allowsMany = false);

    Task<string?> PickFolder(string title);

    /// <summary>The dialog asks before it gives a file that exists.</summary>
    Task<string?> PickNewFile(string title, string suggestedPath, FileFilter filter);

    /// <summary>Opens a page in the browser, or a folder in the file manager.</summary>
    Task Show(string path);
}

internal sealed record FileFilter(string Name, params string[] Extensions)
{
    public static FileFilter Any { get; } = new("All files");

    public static FileFilter Project { get; } = new("USSR projects", "json");

    public static FileFilter Remix { get; } = new("Audio", "wav", "flac", "m4a", "mp3", "opus");

    public static FileFilter DjStems { get; } = new("Stem files", "stem.mp4");

    /// <summary>Not every dialog adds the extension to a name that is typed without one.</summary>
    public string Completed(string path) =>
        Array.Exists(Extensions, known => path.EndsWith($".{known}", StringComparison.OrdinalIgnoreCase))
            ? path
            : $"{path}.{Extensions[0]}";
}
