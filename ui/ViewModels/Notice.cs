namespace Ussr.Ui.ViewModels;

/// <summary>How a status is coloured.</summary>
internal enum Tone { Neutral, Good, Caution, Fault }

/// <summary>A state of affairs in a few words, and either its particulars or its cure.</summary>
internal sealed record Notice(Tone Tone, string Title, string Detail = "")
{
    /// <summary>What stands in its badge.</summary>
    public string Sign => Tone switch { Tone.Good => "✓", Tone.Neutral => "i", _ => "!" };

    public static Notice Waiting { get; } = new(Tone.Neutral, "Waiting for audio");

    public static Notice Bypassed { get; } = new(Tone.Caution, "Bypassed");

    public static Notice NewerState { get; } = new(
        Tone.Fault,
        "Settings from a newer USSR were not loaded",
        "Update USSR and open the project again. Saving it now would replace those settings with the ones shown.");

    public static Notice UnsupportedRate(int sampleRate) => new(
        Tone.Fault,
        $"USSR does not run at {sampleRate / 1000.0:0.###} kHz",
        $"Set the project's sample rate between {Dsp.Format.MinSampleRate / 1000} and "
        + $"{Dsp.Format.MaxSampleRate / 1000} kHz.");
}
