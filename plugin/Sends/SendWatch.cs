using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>Judges an encoder's sends by how they arrive and by what it makes of them. Audio thread.</summary>
internal sealed class SendWatch(Receiver receiver, StrayWatch strays)
{
    /// <summary>A Rest under this holds no stem that anyone would miss.</summary>
    private const double FaintRestDb = -40;

    /// <summary>For the seats whose sends are gone.</summary>
    private readonly SendRecord[] _vacancies = [.. Enumerable.Range(0, Format.MaxStems).Select(_ => new SendRecord())];

    private bool _isPassDue = true;
    private long _passSamples;

    public StrayWatch Strays => strays;

    /// <summary>Call once the encoder has had the block. A fault stays until the next pass has made a sound.</summary>
    public SendRoster Follow(AudioBlock block, bool isAudible, bool lacksStems, Encoder encoder)
    {
        Transport transport = block.Transport;
        _isPassDue |= !transport.IsRolling || transport.HasStarted;
        if (_isPassDue && transport.IsRolling && isAudible) BeginPass();
        if (!_isPassDue)
        {
            // The encoder is still at work on what came before the pass, where a fader may have stood elsewhere.
            if (_passSamples < Encoder.LatencySamples) encoder.ForgetMoves();
            _passSamples += block.Length;
            bool isOwnSum = encoder.Settings.MixSource == MixSource.SumOfStems;
            var pass = new PassBlock(block.Length, isAudible, isOwnSum || encoder.Status.RestToMixDb > FaintRestDb);
            foreach (Tap tap in receiver.Taps)
                if (tap.IsOwn) Judge(tap, pass, encoder);
            for (int seat = 0; seat < Format.MaxStems; seat++)
            {
                if (receiver.Seating.Absentee(seat) is not null)
                    _vacancies[seat].Follow(Arrival.Absent, isSounding: false, pass);
            }
        }
        SendRoster roster = Report();
        if (strays.Follow(lacksStems || roster.Worst.Fault == SendFault.Missing, isAudible))
            roster.Worst = new SendEntry([], SendFault.Elsewhere);
        return roster;
    }

    private void BeginPass()
    {
        _isPassDue = false;
        _passSamples = 0;
        strays.BeginPass();
        foreach (Tap tap in receiver.Taps) tap.Record.BeginPass();
        foreach (SendRecord vacancy in _vacancies) vacancy.BeginPass();
    }

    private static void Judge(Tap tap, in PassBlock pass, Encoder encoder)
    {
        tap.Record.Follow(tap.Arrival, tap.IsSounding, pass);
        if (tap.HasJoined && pass.IsAudible) tap.Sender.TryPass(null, tap);
        if (tap.Seat < 0)
        {
            if (tap.IsListed) tap.Record.Note(SendFault.TooMany);
            tap.Belonging = tap.Likeness.Value;
            return;
        }
        StemStatus stem = encoder.Stem(tap.Seat);
        if (stem.HasMoved) tap.Record.Note(SendFault.Unfit);

        // The match also finds a send that is early or faint, which a plain correlation does not.
        bool fits = !stem.IsMissing && encoder.Status is { Frames: > 0, RestToMixDb: < EncoderReport.LargeRestDb };
        tap.Belonging = fits ? 1 : tap.Likeness.Value;
    }

    private SendRoster Report()
    {
        SendRoster roster = default;
        for (int seat = 0; seat < Format.MaxStems; seat++)
        {
            if (receiver.Seating.Absentee(seat) is { } name)
                List(seat, new SendEntry(name.Utf8, _vacancies[seat].Fault, isGone: true));
        }
        foreach (Tap tap in receiver.Taps)
        {
            tap.Fault = tap is { IsListed: true, Seat: < 0 } ? SendFault.TooMany : tap.Record.Fault;
            if (tap.IsOwn) List(tap.Seat, new SendEntry(tap.Sender.Name.Utf8, tap.Fault));
        }
        return roster;

        void List(int seat, SendEntry entry)
        {
            if (seat >= 0) roster[seat] = entry;
            if (entry.Fault > roster.Worst.Fault) roster.Worst = entry;
        }
    }
}
