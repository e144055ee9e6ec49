using System.Diagnostics;
using Xunit;

namespace Ussr.Testing;

/// <summary>An example from the manual, built outside the checkout against a package, as a reader would.</summary>
public static class ExampleProgram
{
    /// <summary>Runs a package's example in a folder. It must print what its last comment says.</summary>
    public static void Run(string package, string version, string feed, ScratchFolder folder)
    {
        string example = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "library.md")).Split("```")
            .First(block => block.StartsWith($"csharp\nusing {package};", StringComparison.Ordinal));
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
                <PackageReference Include="{package}" Version="{version}" />
              </ItemGroup>
            </Project>
            """);

        Dotnet(folder.Root, "build", "-o", "out", "--disable-build-servers");
        Assert.EndsWith($"// {Dotnet(folder.Root, "out/Example.dll").Trim()}\n", example);
    }

    public static string Dotnet(string folder, params string[] arguments) =>
        Command.Run(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder }).Succeeded().Output;
}
