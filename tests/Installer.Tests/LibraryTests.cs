using System.Diagnostics;
using Ussr.Files;

namespace Ussr.Installer.Tests;

[Slow]
public sealed class LibraryTests
{
    private const int Rate = 44_100;

    [Fact]
    public void A_program_outside_the_checkout_releases_a_song_as_the_manual_shows()
    {
        string feed = Path.GetDirectoryName(Packages.Library("Ussr.Songs"));
        using var folder = new ScratchFolder();
        string example = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "library.md")).Split("```")
            .Single(block => block.StartsWith("csharp\nusing Ussr.Songs;", StringComparison.Ordinal));
        File.WriteAllText(folder["Program.cs"], example["csharp".Length..]);

        // A cache of its own, or the package of an earlier run would be used.
        File.WriteAllText(folder["Example.csproj"], $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>cache</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Ussr.Songs" Version="{Packages.Version}" />
              </ItemGroup>
            </Project>
            """);
        double[] bass = Noise(seed: 1, smoothness: 0.98), vocals = Noise(seed: 2, smoothness: 0.7);
        double[] master = [.. bass.Zip(vocals, (a, b) => a + b)];
        Directory.CreateDirectory(folder["stems"]);
        new AudioClip(Rate, bass, bass).Write(folder["stems/bass.wav"]);
        new AudioClip(Rate, vocals, new double[vocals.Length]).Write(folder["stems/vocals.wav"]);
        new AudioClip(Rate, master, bass).Write(folder["master.wav"]);

        Dotnet(folder, "build", "-o", "out", "--disable-build-servers");
        string printed = Dotnet(folder, "out/Example.dll");

        Assert.EndsWith($"// {printed.Trim()}\n", example);
        Stereo karaoke = Renders.Read(folder["karaoke.wav"]);
        Assert.InRange(karaoke.SdrAgainst(Renders.Read(folder["stems/bass.wav"])), 20, double.MaxValue);
    }

    private static double[] Noise(int seed, double smoothness)
    {
        var random = new Random(seed);
        double last = 0;
        return Array.ConvertAll(new double[2 * Rate], _ => last = smoothness * last + (random.NextDouble() - 0.5) / 10);
    }

    private static string Dotnet(ScratchFolder folder, params string[] arguments) =>
        Command.Run(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder.Root }).Succeeded().Output;
}
