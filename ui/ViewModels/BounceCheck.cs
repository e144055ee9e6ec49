using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Ui.ViewModels;

/// <summary>What the encoder is set to make, against which a bounce is judged.</summary>
/// <param name="Delivery">Where it puts the data.</param>
/// <param name="SampleRate">The project's; 0 if the host has not said.</param>
/// <param name="Stems">The indices of the stems that it has heard.</param>
internal sealed record Expectation(Delivery Delivery, int SampleRate, IReadOnlyList<int> Stems);

/// <summary>Reads a bounced file as a listener will, since an export can lose the data after the encoder.</summary>
internal static class BounceCheck
{
    public static Notice Request { get; } = new(
        Tone.Caution,
        "Now check the bounce",
        "Drop the exported file on this window. An export to fewer bits, another rate or a lossy format loses the "
        + "data, and the encoder cannot see that.");

    public static Notice Run(
        Mix bounce, Expectation expected, IProgress<SongProgress> progress, CancellationToken cancellation)
    {
        string name = Path.GetFileName(bounce.Path).ReplaceLineEndings(" ");
        try
        {
            return Judge(name, bounce.Inspect(progress, cancellation), expected);
        }
        catch (InputException error) when (error.Trouble == Trouble.NoData)
        {
            using var reader = AudioReader.Open(bounce.Path);
            return new Notice(Tone.Fault, $"{name} has no USSR data", Cause(reader.Format, expected));
        }
        catch (InputException error)
        {
            return new Notice(Tone.Fault, $"{name} cannot be remixed", error.Message);
        }
    }

    private static Notice Judge(string name, MixReport report, Expectation expected)
    {
        NamedObject[] objects = [.. report.Sections.SelectMany(section => section.Objects).Distinct()];
        string names = string.Join(", ", objects.Select(item => item.Name));
        if (report.Warnings is [var first, ..])
        {
            Tone tone = 2 * report.FramesIntact > report.Frames ? Tone.Caution : Tone.Fault;
            return new Notice(tone, $"{name} is flawed", first.Text.Replace($"{report.File.Path}:", $"{name}:"));
        }
        if (expected.Stems.Except(objects.Select(item => item.Index)).Any())
            return new Notice(Tone.Caution, $"{name} lacks some of these stems", $"It has {names}. Is it an old one?");
        double seconds = (double)report.File.Length / report.File.Format.SampleRate;
        return new Notice(Tone.Good, $"{name} can be remixed", $"{Clock.Text(seconds)} long, with {names}.");
    }

    private static string Cause(AudioFormat file, Expectation expected) =>
        expected.Delivery == Delivery.SidecarOnly
            ? "Sidecar only puts none in the audio. Drop the file together with its sidecar."
        : expected.SampleRate != 0 && file.SampleRate != expected.SampleRate
            ? $"It is at {file.SampleRate / 1000.0:0.###} kHz. Export at the project's rate, "
                + $"{expected.SampleRate / 1000.0:0.###} kHz."
        : expected.Delivery == Delivery.Bits24 && file.Bits < 24
            ? $"It has {file.Bits} bits, and Delivery is 24-bit. Export at 24 bits, or set Delivery to 16-bit and "
                + "export without shaped dither."
        : "Export it again with no normalising and no shaped dither, and with no plugin or fade after the encoder.";
}
