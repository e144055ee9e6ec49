namespace Ussr.Plugin.Framework;

/// <summary>
/// A stretch of a host's block in which no parameter starts to move. Hosts may use one buffer for an input and an
/// output, so read all inputs before writing. Audio thread.
/// </summary>
internal abstract class AudioBlock
{
    public const int MaxSamples = 1024;

    /// <summary>A mono bus stands for the centre of a stereo one, at the same power.</summary>
    public const float CentreGain = 0.70710678f;

    private readonly double[] _left = new double[MaxSamples];
    private readonly double[] _right = new double[MaxSamples];

    public int Length { get; protected set; }

    /// <summary>This stretch and all that follows it in the host's block.</summary>
    public int HostSamplesLeft { get; protected set; }

    /// <summary>Whether the main output has one channel. Left and right are then the same.</summary>
    public abstract bool IsMono { get; }

    public Transport Transport { get; } = new();

    /// <summary>The main input, which the effect turns into the main output.</summary>
    public Span<double> Left => _left.AsSpan(0, Length);

    /// <inheritdoc cref="Left"/>
    public Span<double> Right => _right.AsSpan(0, Length);

    /// <summary>Whether the host listens to any aux output.</summary>
    public abstract bool HasAuxOutputs { get; }

    /// <summary>Whether the host has switched an aux input on. It need not have connected anything to it.</summary>
    public abstract bool HasAux(int bus);

    /// <summary>An aux input as stereo; silence if the host gives none.</summary>
    public abstract void ReadAux(int bus, Span<float> left, Span<float> right);

    public abstract void WriteAux(int bus, ReadOnlySpan<float> left, ReadOnlySpan<float> right);

    public abstract void ClearAuxOutputs();
}
