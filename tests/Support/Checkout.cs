using Xunit;

namespace Ussr.Testing;

/// <summary>Finds what tests run against. A test that asks for something absent is skipped, with the cure.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>A file or folder that ./build.sh makes, such as "linux-x64/ussr".</summary>
    public static string Artifact(string relativePath, string command = "./build.sh") =>
        Existing(Path.Combine(Root, "artifacts", relativePath), $"run {command} first");

    /// <summary>A file or folder of the test audio, such as "songs/reggae".</summary>
    public static string Shared(string relativePath) => Existing(
        Path.GetFullPath(Path.Combine(Root, "..", "shared", relativePath)),
        "the test audio belongs in a folder called shared, beside the checkout");

    /// <summary>The full path of a program on the PATH.</summary>
    public static string Tool(string program, string debianPackage)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{program} is missing: install {debianPackage}");
        return path;
    }

    /// <summary>A file or folder that a package installs, such as a plugin.</summary>
    public static string Installed(string path, string debianPackage) => Existing(path, $"install {debianPackage}");

    private static string Existing(string path, string cure)
    {
        Assert.SkipUnless(Path.Exists(path), $"{path} is missing: {cure}");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "UssrPlugin.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
