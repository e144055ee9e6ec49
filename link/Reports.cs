using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>What the encoder's editor shows of the codec.</summary>
public struct EncoderReport
{
    /// <summary>Past these, both the editor and the Status parameter warn.</summary>
    public const double LargeRestDb = -15, MostEmptyShare = 0.25;

    private PerObject<StemStatus> _stems;

    public EncoderStatus Status { get; set; }

    /// <summary>Whether the host is only feeding it silence, and no pass is running.</summary>
    public bool IsAtRest { get; set; }

    public StemStatus this[int index]
    {
        readonly get => _stems[index];
        set => _stems[index] = value;
    }
}

/// <summary>What the decoder's editor shows of the codec.</summary>
public struct DecoderReport
{
    private PerObject<float> _originalPans;

    public DecoderStatus Status { get; set; }

    /// <summary>Where on the host's timeline the loaded file's data starts; null until that has been heard.</summary>
    public double? PlaceSeconds { get; set; }

    /// <summary>Where an object was mixed, from -1 (left) to 1 (right).</summary>
    public readonly double OriginalPan(int index) => _originalPans[index];

    public void SetOriginalPan(int index, double pan) => _originalPans[index] = (float)pan;
}
