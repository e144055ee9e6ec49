using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>What the user is holding or has latched a button to hear in place of the plugin's output.</summary>
public readonly record struct Audition
{
    private const int LeftOut = 1 << 8;

    internal Audition(int code) => Code = code;

    public static Audition None => default;

    /// <summary>The encoder's watermark alone.</summary>
    public static Audition Watermark => new(-1);

    /// <summary>The decoder's input, for comparison with the remix.</summary>
    public static Audition OriginalMix => new(-2);

    /// <summary>The object to play or to leave out, or -1.</summary>
    public int ObjectIndex => (Code & ~LeftOut) is > 0 and <= Format.MaxObjects and int number ? number - 1 : -1;

    public bool LeavesOut => Code > LeftOut;

    /// <summary>One integer, so that the audio thread can read it atomically.</summary>
    internal int Code { get; }

    /// <summary>One of the encoder's objects, as it will be decoded.</summary>
    public static Audition OfObject(int index) => new(index + 1);

    /// <summary>The encoder's mix, as it will be with one object muted.</summary>
    public static Audition WithoutObject(int index) => new(LeftOut + index + 1);
}
