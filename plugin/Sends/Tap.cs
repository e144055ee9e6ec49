using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>
/// One encoder's view of one send, its own or another's. That encoder's audio thread writes it, and the send shows what
/// its own encoder's tap says.
/// </summary>
internal sealed class Tap(Receiver receiver, Sender sender)
{
    private readonly float[] _left = new float[AudioBlock.MaxSamples], _right = new float[AudioBlock.MaxSamples];
    private int _length;
    private bool _hasToldOfRate;

    public Receiver Receiver => receiver;

    public Sender Sender => sender;

    /// <summary>By the switchboard. Null until the send has a ring.</summary>
    public SendReader? Reader { get; set; }

    public Likeness Likeness { get; } = new();

    public SendRecord Record { get; } = new();

    /// <summary>The present block.</summary>
    public Span<float> Left => _left.AsSpan(0, _length);

    /// <inheritdoc cref="Left"/>
    public Span<float> Right => _right.AsSpan(0, _length);

    /// <inheritdoc cref="Left"/>
    public Arrival Arrival { get; private set; }

    /// <inheritdoc cref="Left"/>
    public bool IsSounding { get; private set; }

    public bool IsOwn => sender.Tap == this;

    /// <summary>Whether it has ever rolled along with this encoder. A send of another project has not.</summary>
    public bool HasJoined { get; private set; }

    /// <summary>Whether it is to have a number.</summary>
    public bool IsListed { get; private set; }

    /// <summary>By <see cref="Seating"/>: its object's index, or -1.</summary>
    public int Seat { get; set; } = -1;

    /// <summary>By <see cref="Seating"/>: the send's kept number when it got that seat.</summary>
    public int AskedNumber { get; set; }

    /// <summary>By <see cref="SendWatch"/>.</summary>
    public SendFault Fault { get; set; }

    /// <summary>By <see cref="SendWatch"/>: how sure it is that this mix holds the send, from 0 to 1.</summary>
    public double Belonging { get; set; }

    public bool IsHeard => Reader is { IsKeepingUp: true };

    /// <summary>As when a host oversamples one of the two. Its samples would be taken at the wrong speed.</summary>
    private bool HasOtherRate => Reader?.Ring.SampleRate != receiver.SampleRate;

    public void Listen(AudioBlock block, bool hasRivals)
    {
        if (Reader is not { } reader) return;
        _length = block.Length;
        Arrival = HasOtherRate ? ReadNothing() : reader.Read(block, Left, Right);
        IsSounding = Levels.IsAudible(Levels.Peak(Left, Right, _length));
        bool isRolling = block.Transport.IsRolling;
        if (block.Transport.HasJumped) Likeness.Reset();
        if (hasRivals && isRolling && IsSounding) Compare(block);
        HasJoined = IsOwn && (HasJoined || (isRolling && Arrival is Arrival.InTime or Arrival.Late));

        // A guess shows in the editor at once, but gets into no bounce that it takes no part in.
        IsListed = HasJoined || (IsOwn && !isRolling);
    }

    /// <summary>Worker thread. A status can only call such a send missing, so the log says why.</summary>
    public void ExplainRate()
    {
        bool isDue = IsOwn && HasOtherRate && Fault == SendFault.Missing;
        if (isDue && !_hasToldOfRate)
        {
            Log.Write(
                $"The send \"{sender.Name}\" runs at {Reader?.Ring.SampleRate} Hz and its encoder at "
                + $"{receiver.SampleRate} Hz, so it is left out. Switch off oversampling for both.");
        }
        _hasToldOfRate = isDue;
    }

    private Arrival ReadNothing()
    {
        Left.Clear();
        Right.Clear();
        return Arrival.Absent;
    }

    // Takes over a send that this mix holds and its own encoder's does not.
    private void Compare(AudioBlock block)
    {
        Likeness.Add(Left, Right, block);
        Tap? proven = sender.Proven, owner = proven ?? sender.Guess;
        if (owner == this || !Likeness.Outweighs(owner is { IsHeard: true } ? owner.Belonging : 0)) return;
        if (!sender.TryPass(proven, this)) return;
        sender.KeptNumber = 0;
        Record.Note(SendFault.Renumbered);
    }
}
