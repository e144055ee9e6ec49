using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>
/// Gives each send of one encoder an object: its seat. A send keeps the seat that it has played in, unless a sidechain
/// sounds there. New ones take the free seats in the order of their tracks. A seat expects the send that last played in
/// it, so that one that has gone can be missed. <see cref="Arrange"/> decides all of this afresh for each block.
/// </summary>
internal sealed class Seating
{
    private const int Seats = Format.MaxStems, AllSeats = (1 << Seats) - 1;

    private readonly Tap?[] _taps = new Tap?[Seats], _draft = new Tap?[Seats];
    private readonly SendName?[] _expected = new SendName?[Seats];

    // A bit for each seat whose sidechain has sounded since the host last started or stopped. No send may have those.
    private int _sidechained;

    // And for each whose sidechain has sounded at any time, or may yet. A host does not say when one is disconnected.
    private int _onceSidechained, _spokenFor;
    private bool _wasRolling;

    /// <summary>Any thread.</summary>
    public bool HasSidechains => _onceSidechained != 0;

    /// <summary>Any thread.</summary>
    public Tap? this[int seat] => _taps[seat];

    /// <summary>Any thread. The name of the send that has left a seat empty, if one has.</summary>
    public SendName? Absentee(int seat) => _taps[seat] is null ? _expected[seat] : null;

    /// <summary>UI thread. The project or the user says which send belongs in a seat, or that none does.</summary>
    public void Expect(int seat, SendName? name) => _expected[seat] = name;

    /// <summary>UI thread.</summary>
    public void Save(SavedState state)
    {
        for (int seat = 0; seat < Seats; seat++)
            if ((_taps[seat]?.Sender.Name ?? _expected[seat]) is { } name) state.Set(Key(seat), name.ToString());
    }

    /// <summary>UI thread.</summary>
    public void Load(SavedState state)
    {
        for (int seat = 0; seat < Seats; seat++)
        {
            SendName? name = state.Has(Key(seat)) ? new SendName(state.Text(Key(seat))) : null;

            // A partial state is filled from the present one. That must not pin a send to a seat that it only shows in.
            bool isEcho = _expected[seat] is null && _taps[seat] is { } tap && name?.Is(tap.Sender.Name.Utf8) == true;
            Expect(seat, isEcho ? null : name);
        }
    }

    /// <summary>Audio thread. The taps are in the order that their sends were made.</summary>
    public void Arrange(Tap[] taps, AudioBlock block, BusBlock sidechains, ObjectNames sidechainNames)
    {
        FindSidechains(block, sidechains, sidechainNames);
        for (int seat = 0; seat < Seats; seat++)
        {
            _draft[seat] = null;
            if (Has(_sidechained, seat) || _taps[seat] is { IsOwn: false }) _expected[seat] = null;
        }

        // A duplicated track comes with the number of the original, which was made first and keeps it.
        foreach (Tap tap in taps)
        {
            tap.AskedNumber = tap.Sender.KeptNumber;
            if (tap.IsListed && IsFree(tap.AskedNumber - 1)) _draft[tap.AskedNumber - 1] = tap;
        }
        foreach (Tap tap in taps)
            if (IsWaiting(tap) && Namesake(tap.Sender.Name, sidechainNames) is int seat) _draft[seat] = tap;
        while (FirstWaiting(taps) is { } tap && BestFreeSeat() is int seat) _draft[seat] = tap;

        _draft.CopyTo(_taps.AsSpan());
        foreach (Tap tap in taps) Seat(tap, DraftedSeat(tap));
    }

    private static string Key(int seat) => $"send.{seat + 1}";

    private static bool Has(int seats, int seat) => (seats >> seat & 1) != 0;

    private void FindSidechains(AudioBlock block, BusBlock sidechains, ObjectNames names)
    {
        if (block.Transport.IsRolling != _wasRolling || block.Transport.HasStarted) _sidechained = 0;
        _wasRolling = block.Transport.IsRolling;
        int active = 0, named = 0;
        for (int seat = 0; seat < Seats; seat++)
        {
            if (!block.HasAux(1 + seat)) continue;
            active |= 1 << seat;
            if (!names.Utf8(seat).IsEmpty) named |= 1 << seat;
            if (Has(_sidechained, seat)) continue;
            if (Levels.IsAudible(Levels.Peak(sidechains.Left(seat), sidechains.Right(seat), block.Length)))
                _sidechained |= 1 << seat;
        }
        _onceSidechained = (_onceSidechained | _sidechained) & active;

        // Many hosts switch on every sidechain, connected or not.
        _spokenFor = active == AllSeats ? named : active;
    }

    private void Seat(Tap tap, int seat)
    {
        if (seat >= 0 && tap.Seat >= 0 && seat != tap.Seat && tap.Record.HasSounded)
            tap.Record.Note(SendFault.Renumbered);
        tap.Seat = seat;
        if (seat < 0 || tap.Sender.Proven != tap) return;
        _expected[seat] = tap.Sender.Name;
        _onceSidechained &= ~(1 << seat);
        if (tap.AskedNumber != seat + 1) tap.AskedNumber = tap.Sender.KeptNumber = seat + 1;
    }

    private int DraftedSeat(Tap tap)
    {
        int seat = Seats - 1;
        while (seat >= 0 && _draft[seat] != tap) seat--;
        return seat;
    }

    private bool IsFree(int seat) => seat >= 0 && _draft[seat] is null && !Has(_sidechained, seat);

    private bool IsWaiting(Tap tap) => tap.IsListed && DraftedSeat(tap) < 0;

    // A send that replaces another, or a sidechain, takes over its number.
    private int? Namesake(SendName name, ObjectNames sidechainNames)
    {
        for (int seat = 0; seat < Seats; seat++)
        {
            bool isSame = name.Is(sidechainNames.Utf8(seat)) || _expected[seat]?.Is(name.Utf8) == true;
            if (isSame && IsFree(seat)) return seat;
        }
        return null;
    }

    private Tap? FirstWaiting(Tap[] taps)
    {
        Tap? first = null;
        foreach (Tap tap in taps)
            if (IsWaiting(tap) && (first is null || tap.Sender.Order < first.Sender.Order)) first = tap;
        return first;
    }

    private int? BestFreeSeat()
    {
        int? best = null;
        for (int seat = 0; seat < Seats; seat++)
            if (IsFree(seat) && (best is not int other || Claim(seat) < Claim(other))) best = seat;
        return best;
    }

    // How likely it is that something else will want a free seat.
    private int Claim(int seat) =>
        Has(_onceSidechained, seat) ? 2 : Has(_spokenFor, seat) || _expected[seat] is not null ? 1 : 0;
}
