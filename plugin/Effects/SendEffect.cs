using System.Text;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Sends;

namespace Ussr.Plugin.Effects;

/// <summary>USSR Send: leaves its track's audio alone, and hands it to the project's encoder as a stem.</summary>
internal sealed class SendEffect : LinkedEffect
{
    private const string TypedNameKey = "name", TrackNameKey = "track.name", NumberKey = "number";

    private readonly Sender _sender;
    private readonly Parameter _status;
    private string _typedName = "", _trackName = "";
    private bool _hasHostNamedTrack, _isBypassed;
    private volatile bool _hasPlayed, _isProcessing;

    private SendEffect(IHost host) : base(EffectSpec.Send, host)
    {
        _status = Readout(Readouts.Send);
        _sender = new Sender(Rename);
        Switchboard.Add(_sender);
    }

    public static EffectClass Class { get; } = Declare(EffectSpec.Send, host => new SendEffect(host));

    public override IReadOnlyList<string> Inputs { get; } = ["Input"];

    public override IReadOnlyList<string> Outputs { get; } = ["Output"];

    public override int LatencySamples => 0;

    public override bool OnlyListens => true;

    /// <summary>An encoder cannot tell a send that was suspended from one that has failed.</summary>
    public override bool NeedsSilence => true;

    private SendReport Report => _sender.Tap is { } tap
        ? new SendReport(tap.IsHeard ? SendHearing.Heard : SendHearing.Waiting, tap.Seat + 1, tap.Fault)
        : new SendReport(SendHearing.NoEncoder, 0, SendFault.None);

    public override IEnumerable<Parameter> DeclareParameters() =>
        [BypassSwitch(SendParameters.Bypass, on => _isBypassed = on), _status];

    public override bool Prepare(int sampleRate)
    {
        Link.SetSampleRate(sampleRate);
        if (sampleRate == _sender.Ring?.SampleRate) return true;
        SendRing? ring = Format.Supports(sampleRate) ? new SendRing(sampleRate) : null;
        Switchboard.Change(() => _sender.Ring = ring);
        return ring is not null;
    }

    public override void Save(SavedState state)
    {
        state.Set(TypedNameKey, _typedName);
        state.Set(TrackNameKey, _trackName);
        state.Set(NumberKey, _sender.Number);
        state.Set(Receiver.IdKey, _sender.Tap?.Receiver.Id ?? _sender.SavedEncoderId);
        base.Save(state);
    }

    public override void Load(SavedState state)
    {
        int number = (int)state.Integer(NumberKey, 0, Format.MaxStems);
        long encoderId = state.Integer(Receiver.IdKey, 0, long.MaxValue);
        base.Load(state);
        _typedName = state.Text(TypedNameKey);

        // A copy brings the name of the track that it came from.
        if (!_hasHostNamedTrack) _trackName = state.Text(TrackNameKey);
        _sender.KeptNumber = number;
        Switchboard.Change(() => _sender.SavedEncoderId = encoderId);
        ShowName();
    }

    public override void PlaceOn(Track track)
    {
        _hasHostNamedTrack |= track.Name is not null;
        _trackName = track.Name ?? _trackName;
        _sender.Order = track.Order ?? _sender.Order;
        _sender.Rgb = track.Rgb ?? _sender.Rgb;
        ShowName();
    }

    public override void Rename(int index, ReadOnlySpan<byte> utf8) => Rename(Encoding.UTF8.GetString(utf8));

    public override void Reset(long timelineSample)
    {
    }

    public override void Process(AudioBlock block)
    {
        if (!_isBypassed) _sender.Ring?.Write(block, block.IsMono ? AudioBlock.CentreGain : 1);
        if (!_isBypassed && block.Transport.IsRolling) _hasPlayed = true;
        _isProcessing = true;
        ReportStatus();
        MeterOutput(block);
    }

    public override void PassingThrough(PassThroughCause cause)
    {
        _isProcessing = false;
        _status.Report(Readouts.Of(cause));
    }

    public override void Tend()
    {
        // The encoder judges a block after the send has had it, so the last word comes when the audio has ended.
        if (_isProcessing) ReportStatus();
        Link.Publish(Report);
        if (_hasPlayed && _sender is { Tap: null, Ring: { } ring }) Beacon.Light(ring);
        _hasPlayed = false;
    }

    public override void Dispose() => Switchboard.Remove(_sender);

    private void Rename(string name)
    {
        _typedName = name;
        ShowName();
        Host.MarkDirty();
    }

    private void ShowName()
    {
        _sender.Name = new SendName(string.IsNullOrWhiteSpace(_typedName) ? _trackName : _typedName);
        Link.SetName(0, _sender.Name.Utf8);
    }

    private void ReportStatus() => _status.Report(Readouts.Of(Report, _isBypassed));
}
