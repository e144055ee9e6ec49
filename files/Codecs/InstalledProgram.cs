namespace Ussr.Files.Codecs;

/// <summary>Finds the programs that USSR can use when they are there.</summary>
public static class InstalledProgram
{
    /// <summary>
    /// The full path of a program on the PATH, or null. Given a bare name, Process would also run a program that came
    /// in a folder of somebody's stems.
    /// </summary>
    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.Join(folder.Trim('"'), OperatingSystem.IsWindows() ? name + ".exe" : name))
        .Select(Path.GetFullPath)
        .FirstOrDefault(File.Exists);
}
