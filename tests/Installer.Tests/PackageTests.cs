using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Text;

namespace Ussr.Installer.Tests;

[Slow]
public sealed class PackageTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void The_packages_come_with_their_check_sums() =>
        AssertSumsMatch(Path.GetDirectoryName(Packages.WindowsInstaller)!);

    [Theory]
    [InlineData("Ussr.Dsp")]
    [InlineData("Ussr.Songs")]
    public void The_libraries_are_among_them(string name)
    {
        using ZipArchive library = ZipFile.OpenRead(Packages.Library(name));

        Assert.Superset(
            new HashSet<string> { "library.md", $"lib/net10.0/{name}.dll", $"lib/net10.0/{name}.xml" },
            library.Entries.Select(entry => entry.FullName).ToHashSet());
    }

    [Theory]
    [InlineData("linux")]
    [InlineData("windows")]
    public void An_archive_carries_its_version_notices_and_check_sums(string system)
    {
        string folder = system == "linux" ? Packages.UnpackLinux(_folder.Root) : UnpackWindows();

        AssertSumsMatch(folder);
        Assert.Equal(Packages.Version, File.ReadAllText(Path.Combine(folder, "VERSION.txt")).Trim());
        Assert.Single(Directory.GetFiles(folder, "libSkiaSharp.*", SearchOption.AllDirectories));
        Assert.True(File.Exists(Path.Combine(folder, "Reaper", "USSR Set up encoder.lua")));
        string notices = File.ReadAllText(Path.Combine(folder, "THIRD-PARTY-NOTICES.txt"));
        string[] credits =
        [
            ".NET Runtime uses", "Avalonia ", "SkiaSharp ", "HarfBuzz", "FftFlat ", "Inter ", "NLayer ", "Concentus ",
            "SDL3-CS ", "Sam Lantinga",
        ];
        Assert.All(credits, credit => Assert.Contains(credit, notices));
        Assert.Equal(system == "windows", File.ReadAllText(Path.Combine(folder, "LICENSE.txt")).Contains("Microsoft"));
    }

    [Theory]
    [InlineData("linux")]
    [InlineData("windows")]
    public void An_archive_carries_the_player(string system)
    {
        string built = Path.Combine(Checkout.Root, "artifacts", "player");
        Assert.SkipUnless(Directory.Exists(built), "The player is not built: install Node.");

        string folder = system == "linux" ? Packages.UnpackLinux(_folder.Root) : UnpackWindows();

        Assert.Contains("index.html", Packages.Sums(built).Select(file => file.Key));
        Assert.Equal(Packages.Sums(built), Packages.Sums(Path.Combine(folder, "player")));
    }

    [Fact]
    public void The_Windows_programs_need_no_runtime_and_show_their_version_and_copyright()
    {
        string folder = UnpackWindows(), binaries = Path.Combine(folder, "USSR.vst3", "Contents", "x86_64-win");
        string[] programs =
        [
            Path.Combine(folder, "ussr.exe"), Path.Combine(binaries, "USSR.vst3"),
            Path.Combine(binaries, "UssrEditor.dll"), Path.Combine(folder, "ussr-studio.exe"),
            Packages.WindowsInstaller,
        ];
        Assert.All(programs, program =>
        {
            using var image = new PEReader(File.OpenRead(program));
            Assert.Equal(Machine.Amd64, image.PEHeaders.CoffHeader.Machine);
            Assert.False(image.HasMetadata);
            string resources = Encoding.Unicode.GetString(image.GetSectionData(".rsrc").GetContent().AsSpan());
            Assert.Contains(Packages.Version, resources);
            Assert.Contains("Copyright (c) 2026 The USSR authors", resources);
            Assert.DoesNotContain("vcruntime", File.ReadAllText(program), StringComparison.OrdinalIgnoreCase);
        });
    }

    public void Dispose() => _folder.Dispose();

    private static void AssertSumsMatch(string folder) => Assert.Equal(
        Packages.Sums(folder).Where(file => file.Key != "SHA256SUMS").Select(file => $"{file.Value}  {file.Key}"),
        File.ReadAllLines(Path.Combine(folder, "SHA256SUMS")));

    private string UnpackWindows()
    {
        ZipFile.ExtractToDirectory(Packages.WindowsZip, _folder.Root);
        return Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }
}
