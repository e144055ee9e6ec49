using Ussr.Dsp;
using Ussr.Dsp.Resampling;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Effects;

/// <summary>
/// Sums up each pass of the encoder, whether or not an editor is open. A pass runs from the first sound after the
/// transport has started until that stops or goes back. Audio thread.
/// </summary>
internal sealed class PassMeter(PluginLink link)
{
    private readonly ObjectScore[] _scores = [.. Enumerable.Range(0, Format.MaxObjects).Select(_ => new ObjectScore())];
    private readonly TruePeakMeter _left = new(), _right = new();
    private PassSummary _summary;
    private Encoder? _encoder;
    private double _sampleRate = 1;
    private bool _isInPass, _hasHeardOnlyTheMix;
    private long _silentSamples = Encoder.LatencySamples, _passSamples, _secondSamples, _outputPosition;

    /// <summary>Whether no pass is running, and the last sound has come out.</summary>
    public bool IsAtRest => !_isInPass && _silentSamples >= Encoder.LatencySamples;

    public void Prepare(Encoder encoder, int sampleRate) => (_encoder, _sampleRate) = (encoder, sampleRate);

    /// <param name="block">What the encoder has just put out.</param>
    /// <param name="isAudible">Whether what went in had sound.</param>
    /// <param name="isMix">Whether the output is the marked mix.</param>
    public void Follow(AudioBlock block, bool isAudible, bool isMix)
    {
        Transport transport = block.Transport;
        _silentSamples = isAudible ? 0 : _silentSamples + block.Length;
        if (!transport.IsRolling || transport.HasStarted) End();
        if (!_isInPass && transport.IsRolling && isAudible) Begin(transport);
        if (!_isInPass) return;
        if (isAudible) _summary.ToSeconds = (transport.Position + block.Length) / _sampleRate;
        _hasHeardOnlyTheMix &= isMix;

        // Until then, what comes out went in before the pass.
        _passSamples += block.Length;
        if (_passSamples <= Encoder.LatencySamples)
        {
            for (int index = 0; index < Format.MaxObjects; index++) _encoder?.TakeTally(index);
            return;
        }
        _left.Add(block.Left);
        _right.Add(block.Right);
        _outputPosition = transport.Position + block.Length - Encoder.LatencySamples;
        _secondSamples += block.Length;
        if (_secondSamples >= _sampleRate) EndSecond();
    }

    public void End()
    {
        if (_isInPass && _passSamples > Encoder.LatencySamples) EndSecond();
        _isInPass = false;
    }

    private void Begin(Transport transport)
    {
        (_isInPass, _hasHeardOnlyTheMix, _passSamples, _secondSamples) = (true, true, 0, 0);
        _summary.Number++;
        _summary.IsRender = transport.IsOffline;
        _summary.FromSeconds = transport.Position / _sampleRate;
        foreach (ObjectScore score in _scores) score.Clear();
        _left.Reset();
        _right.Reset();
    }

    private void EndSecond()
    {
        double? start = 2 * _secondSamples >= _sampleRate ? (_outputPosition - _secondSamples) / _sampleRate : null;
        double power = 0;
        _secondSamples = 0;
        for (int index = 0; index < Format.MaxObjects; index++)
        {
            _scores[index].Add(_encoder?.TakeTally(index) ?? default, start);
            power += _scores[index].Power;
        }
        for (int index = 0; index < Format.MaxObjects; index++)
            _summary[index] = _scores[index].Summary(power - _scores[index].Power);
        _summary.TruePeakDb = _hasHeardOnlyTheMix ? 20 * Math.Log10(Math.Max(_left.Peak, _right.Peak)) : double.NaN;
        link.Publish(_summary);
    }
}
