using Ussr.Dsp;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>An encoder's end of its sends, which it reads in among the sidechains.</summary>
internal sealed class Receiver
{
    public const string IdKey = "encoder.id";

    private Tap[] _all = [];
    private volatile Tap[] _connected = [];
    private volatile bool _hasRivals;
    private bool _isIdSaved;

    /// <summary>What its sends are saved with, to find it again. Never 0.</summary>
    public long Id { get; private set; } = Random.Shared.NextInt64(1, long.MaxValue);

    /// <summary>The encoder's. Set it between blocks.</summary>
    public int SampleRate { get; set; }

    public Seating Seating { get; } = new();

    /// <summary>Audio thread. The sends of the present block, other encoders' included.</summary>
    public Tap[] Taps { get; private set; } = [];

    /// <summary>UI thread. An encoder that has never had a send adds nothing.</summary>
    public void Save(SavedState state)
    {
        _isIdSaved |= Array.Exists(_connected, tap => tap.IsOwn);
        if (_isIdSaved) state.Set(IdKey, Id);
        Seating.Save(state);
    }

    /// <summary>UI thread. An id of 0 leaves the present one.</summary>
    public void Load(long id, SavedState state) => Switchboard.Change(() =>
    {
        _isIdSaved = id != 0;
        if (id != 0) Id = id;
        Seating.Load(state);
    });

    /// <summary>For the switchboard.</summary>
    public Tap? TapOf(Sender sender) => Array.Find(_all, tap => tap.Sender == sender);

    /// <summary>For the switchboard.</summary>
    public void Connect(IEnumerable<Sender> senders, bool hasRivals)
    {
        _all = [.. senders.Select(sender => TapOf(sender) ?? new Tap(this, sender))];
        foreach (Tap tap in _all)
            if (tap.Sender.Ring is { } ring && tap.Reader?.Ring != ring) tap.Reader = new SendReader(ring);
        _hasRivals = hasRivals;
        _connected = Array.FindAll(_all, tap => tap.Sender.Ring is not null);
    }

    /// <summary>Worker thread.</summary>
    public void Tend()
    {
        foreach (Tap tap in _connected) tap.ExplainRate();
    }

    /// <summary>Audio thread. Adds the sends to the stems that came by sidechain.</summary>
    public void Read(AudioBlock block, BusBlock stems, ObjectNames sidechainNames)
    {
        Taps = _connected;
        foreach (Tap tap in Taps) tap.Listen(block, _hasRivals);
        Seating.Arrange(Taps, block, stems, sidechainNames);
        foreach (Tap tap in Taps)
        {
            if (tap.Seat < 0) continue;
            tap.Left.CopyTo(stems.Left(tap.Seat));
            tap.Right.CopyTo(stems.Right(tap.Seat));
        }
    }
}
