using System.Diagnostics;
using System.Security.Cryptography;

namespace Ussr.Installer.Tests;

/// <summary>What "./build.sh package" made.</summary>
internal static class Packages
{
    public const string NoAvx2 = "USSR needs a processor with AVX2";

    public static string Version { get; } = typeof(Packages).Assembly.GetName().Version!.ToString(3);

    public static string LinuxArchive => Find("linux-x64.tar.gz");

    public static string WindowsZip => Find("windows-x64.zip");

    public static string WindowsInstaller => Find("windows-x64-setup.exe");

    public static string Tool => Checkout.Artifact($"packages/Ussr.Tool.{Version}.nupkg", "./build.sh tool");

    public static string Library(string name) =>
        Checkout.Artifact($"packages/{name}.{Version}.nupkg", "./build.sh package");

    /// <summary>Unpacks the Linux archive, and returns the one folder that it holds.</summary>
    public static string UnpackLinux(string folder)
    {
        Directory.CreateDirectory(folder);
        Command.Run("tar", "-xzf", LinuxArchive, "-C", folder).Succeeded();
        return Assert.Single(Directory.GetFileSystemEntries(folder));
    }

    /// <summary>Every file under a folder, by its relative path with forward slashes, with its SHA-256.</summary>
    public static SortedDictionary<string, string> Sums(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).ToDictionary(
            file => Path.GetRelativePath(folder, file).Replace('\\', '/'),
            file => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))),
        StringComparer.Ordinal);

    /// <summary>Makes a command run on an emulated processor.</summary>
    public static ProcessStartInfo OnProcessor(string model, params IEnumerable<string> command) =>
        new(Checkout.Tool("qemu-x86_64", "qemu-user"), ["-cpu", model, .. command]);

    private static string Find(string ending)
    {
        string path = Path.Combine(Checkout.Root, "artifacts", "packages", $"USSR-{Version}-{ending}");
        Assert.SkipUnless(File.Exists(path), $"{path} is missing: install clang-19 lld-19 nsis; ./build.sh package");
        return path;
    }
}
