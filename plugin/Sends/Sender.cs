using Ussr.Dsp;

namespace Ussr.Plugin.Sends;

/// <summary>
/// A send as the encoders see it. Any thread may read a member. The send writes it, unless it says otherwise. What an
/// encoder makes of the send is in that encoder's <see cref="Sends.Tap"/>.
/// </summary>
/// <param name="rename">Takes a name that was typed in the encoder's editor, on the host's UI thread.</param>
internal sealed class Sender(Action<string> rename)
{
    private Tap? _proven;

    /// <summary>Null until the host has given a rate that USSR supports.</summary>
    public SendRing? Ring { get; set; }

    public SendName Name { get; set; } = SendName.None;

    /// <summary>Its track's place in the mixer. Tracks of unknown place come last.</summary>
    public long Order { get; set; } = long.MaxValue;

    /// <summary>Its track's colour as 0xRRGGBB, in one word so that it is never read half written; or -1.</summary>
    public int Rgb { get; set; } = -1;

    public Colour? Colour =>
        Rgb is >= 0 and int rgb ? new Colour((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb) : null;

    /// <summary>The id of the encoder that it was saved with, or 0.</summary>
    public long SavedEncoderId { get; set; }

    /// <summary>The number that it was saved with or, from its encoder, has played with since; or 0.</summary>
    public int KeptNumber { get; set; }

    /// <summary>By the switchboard: the encoder that it seems to belong to.</summary>
    public Tap? Guess { get; set; }

    /// <summary>The encoder that it has played with.</summary>
    public Tap? Proven => Volatile.Read(ref _proven);

    /// <summary>Its encoder's end; null if there is no encoder.</summary>
    public Tap? Tap => Proven ?? Guess;

    /// <summary>The number to save: the one that it has, unless a state has brought another since.</summary>
    public int Number => Tap is { Seat: >= 0 } tap && tap.AskedNumber == KeptNumber ? tap.Seat + 1 : KeptNumber;

    public void Rename(string name) => rename(name);

    /// <summary>Any thread. Changes <see cref="Proven"/>, unless another has done so since it was read.</summary>
    public bool TryPass(Tap? from, Tap? to) => Interlocked.CompareExchange(ref _proven, to, from) == from;
}
