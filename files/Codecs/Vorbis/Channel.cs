namespace Ussr.Files.Codecs.Vorbis;

/// <summary>One channel's state in the decoder. Each buffer has room for a long block.</summary>
internal sealed class Channel(int mostLines)
{
    /// <summary>The floor's gain for each line.</summary>
    public float[] Gains { get; } = new float[mostLines];

    public float[] Spectrum { get; } = new float[mostLines];

    /// <summary>The second half of the block before, with no window.</summary>
    public float[] Tail { get; } = new float[mostLines];

    public bool HasFloor { get; set; }

    /// <summary>A silent channel has one too, if it is coupled with one that sounds.</summary>
    public bool HasResidue { get; set; }
}
