namespace Ussr.Files.Output;

/// <summary>Tells whether two paths name the same file.</summary>
internal static class RealPath
{
    private const int MaxLinks = 40;

    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The full path with every link followed, those among its folders too. It need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        string Resolve(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
                return full;
            string folder = Resolve(parent), entry = Path.Join(folder, Path.GetFileName(full));
            if (!Path.Exists(entry) || new FileInfo(entry).LinkTarget is not { } target)
                return entry;
            return ++links <= MaxLinks
                ? Resolve(Path.GetFullPath(target, folder))
                : throw new InputException($"{path}: its links go round in a circle.");
        }

        return Resolve(Path.GetFullPath(path));
    }

    public static bool IsDevice(string realPath) =>
        realPath.StartsWith(@"\\.\", StringComparison.Ordinal) ||
        realPath.StartsWith("/proc/", StringComparison.Ordinal) ||
        Path.GetDirectoryName(realPath) is "/dev" or "/dev/pts";
}
