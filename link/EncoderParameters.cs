namespace Ussr.Link;

/// <summary>The encoder's parameters. Projects store their ids, which therefore never change.</summary>
public static class EncoderParameters
{
    private const uint FirstStemId = 100, IdsPerStem = 10;

    public static ParameterSpec Bypass { get; } = ParameterSpec.Switch(0, "Bypass");

    public static ParameterSpec Delivery { get; } =
        ParameterSpec.Choice(1, "Delivery", "24-bit", "16-bit", "Sidecar only");

    public static ParameterSpec MixSource { get; } =
        ParameterSpec.Choice(2, "Mix Source", "Main input", "Sum of stems");

    public static ParameterSpec WriteSidecar { get; } = ParameterSpec.Switch(3, "Write Sidecar");

    public static IReadOnlyList<int> SidecarKbpsPerStem { get; } = [32, 48, 64, 96, 128];

    public static ParameterSpec SidecarRate { get; } =
        ParameterSpec.Choice(4, "Sidecar Rate", RateNames()) with { Default = 2 };

    /// <summary>It times only <see cref="Bypass"/>: the other parameters act on the audio going in.</summary>
    public static ParameterSpec AutomationTiming { get; } = DecoderParameters.AutomationTiming with { Id = 5 };

    public static ParameterSpec Quality { get; } = ParameterSpec.Quality(6, "Quality");

    /// <summary>By the stem's index.</summary>
    public static IReadOnlyList<ParameterSpec> StemQualities { get; } = [.. Enumerable.Range(0, Dsp.Format.MaxStems)
        .Select(stem => ParameterSpec.Quality(FirstStemId + IdsPerStem * (uint)stem, $"Stem {stem + 1} Quality"))];

    /// <summary>In the order that a host lists them.</summary>
    public static IReadOnlyList<ParameterSpec> All { get; } =
        [Delivery, MixSource, WriteSidecar, SidecarRate, AutomationTiming, Bypass, Quality, .. StemQualities];

    private static string[] RateNames() => [.. SidecarKbpsPerStem.Select(kbps => $"{kbps} kbit/s per stem")];
}
