using System.Diagnostics;
using System.IO.Compression;
using Ussr.Files;

namespace Ussr.Installer.Tests;

/// <summary>The command as a .NET tool, for computers that the native builds do not suit.</summary>
[Slow]
public sealed class ToolTests(InstalledTool tool) : IClassFixture<InstalledTool>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void The_package_suits_any_system_and_carries_its_notices()
    {
        using ZipArchive package = ZipFile.OpenRead(Packages.Tool);
        string[] files = [.. package.Entries.Select(entry => entry.FullName)];

        Assert.Superset(
            new HashSet<string> { "tools/net10.0/any/ussr.dll", "THIRD-PARTY-NOTICES.txt", "LICENSE" },
            files.ToHashSet());
        Assert.All(
            files.Where(file => file.StartsWith("tools/", StringComparison.Ordinal)),
            file => Assert.Matches(@"^tools/net10.0/any/[^/]+\.(dll|json|pdb|xml)$", file));
    }

    [Fact]
    public void It_makes_a_mix_that_the_native_command_splits()
    {
        Assert.Equal(Packages.Version, Run(new(tool.Program, ["--version"])).Output.Trim());
        Run(new(tool.Program, ["demo", "-o", "demo"]));

        Run(new(Checkout.Artifact("linux-x64/ussr"), ["split", "demo/mix.wav", "-o", "objects"]));

        string[] stems = Directory.GetFiles(_folder["demo/stems"]);
        Assert.NotEmpty(stems);
        Assert.All(stems, stem => Assert.InRange(
            Renders.Read(_folder[$"objects/{Path.GetFileName(stem)}"]).SdrAgainst(Renders.Read(stem)),
            20, double.MaxValue));
    }

    [Fact]
    public void It_splits_a_released_mix_on_a_processor_from_before_AVX()
    {
        ProcessStartInfo emulated =
            Packages.OnProcessor("Nehalem", tool.Program, "split", Golden.Path("24-bit.flac"), "-o", "objects");

        // The JIT would patch running code through a second mapping, and stop threads by signals. QEMU 7.2 can crash.
        emulated.Environment["DOTNET_EnableWriteXorExecute"] = emulated.Environment["DOTNET_TieredCompilation"] = "0";
        emulated.Environment["DOTNET_INTERNAL_ThreadSuspendInjection"] = "0";
        Run(emulated);

        Golden.AssertSamples("24-bit.pcmv", Golden.Names("24-bit.pcmv")
            .Select(name => AudioClip.Read(_folder[$"objects/{name}.wav"]))
            .Select(audio => (audio.Left, audio.Right)));
    }

    public void Dispose() => _folder.Dispose();

    private Command Run(ProcessStartInfo start)
    {
        // A tool looks for .NET only in the usual places, unless it is told. This is the one that runs the test.
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../../..", typeof(object).Assembly.Location);
        start.WorkingDirectory = _folder.Root;
        return Command.Run(start).Succeeded();
    }
}
