namespace Ussr.Dsp.Tests;

[Slow]
public class PackageTests
{
    [Fact]
    public void A_program_outside_the_checkout_runs_the_manuals_example_from_the_package()
    {
        using var folder = new ScratchFolder();
        string[] pack = ["pack", "dsp", "-c", "Release", "--no-build", "-o", folder["feed"], "--disable-build-servers"];
        ExampleProgram.Dotnet(Checkout.Root, pack);

        ExampleProgram.Run("Ussr.Dsp", typeof(Decoder).Assembly.GetName().Version!.ToString(3), "feed", folder);
    }
}
