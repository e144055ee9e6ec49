using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Engine;

/// <summary>
/// Runs an effect on a host's blocks, cut wherever a parameter starts to move. The input also runs through a plain
/// delay, which takes over without a gap if the effect throws or cannot work at the sample rate. Nothing here throws.
/// </summary>
internal sealed class Renderer(Effect effect, ParameterSet parameters, IHost host)
{
    private readonly Automation _automation = new(parameters);
    private readonly DelayLine _dryLeft = new(effect.MostLatencySamples, AudioBlock.MaxSamples);
    private readonly DelayLine _dryRight = new(effect.MostLatencySamples, AudioBlock.MaxSamples);

    private PassThroughCause? _unprepared = PassThroughCause.UnsupportedRate;
    private PassThroughCause? _passThrough;
    private bool _isRunning;
    private int _mustReloadParameters;
    private Exception? _fault;

    public Activity Activity { get; } = new();

    /// <summary>UI thread, between blocks.</summary>
    public void Prepare(int sampleRate)
    {
        Stop();
        try
        {
            Heap.Guard(Activity);
            _unprepared = effect.Prepare(sampleRate) ? null : PassThroughCause.UnsupportedRate;
        }
        catch (Exception error)
        {
            _unprepared = PassThroughCause.InternalError;
            Fail(error);
        }
    }

    /// <summary>Any thread, between blocks. The next block starts afresh, even after a fault.</summary>
    public void Stop()
    {
        try
        {
            if (_isRunning && _passThrough is null) effect.Stop();
        }
        catch (Exception error)
        {
            Fail(error);
        }
        _isRunning = false;
        Activity.Stopped();
    }

    /// <summary>Any thread. Makes the next block take every parameter's present value.</summary>
    public void ReloadParameters() => Volatile.Write(ref _mustReloadParameters, 1);

    /// <summary>Any thread. The exception that ended processing, once.</summary>
    public Exception? TakeFault() => Interlocked.Exchange(ref _fault, null);

    /// <summary>Audio thread. False if not even the plain delay could be run.</summary>
    public bool Render(HostBlock block)
    {
        try
        {
            // A block without audio only carries parameters. Before the first audio, the start will pick them up.
            if (block.HostSamples > 0) RenderAudio(block);
            else if (_isRunning) TakeParameters(block, restart: false);
            else _automation.TakeLatestValues(block);
            block.Report(parameters);
            return true;
        }
        catch (Exception error)
        {
            Fail(error);
            return false;
        }
    }

    private void RenderAudio(HostBlock block)
    {
        Transport transport = block.Transport;
        bool starting = effect.TakeRenewal() || !_isRunning;
        if (starting)
        {
            (_isRunning, _passThrough) = (true, _unprepared);
            transport.Reset();
            transport.KeepsTracksInStep = host.Quirks.KeepsTracksInStep;
            _dryLeft.Restart(effect.LatencySamples);
            _dryRight.Restart(effect.LatencySamples);
        }
        int inputLeadSamples = host.Quirks.TimesTransportAgainstOutput ? effect.LatencySamples : 0;
        transport.Follow(block.PlayHead, block.IsOffline, inputLeadSamples);
        TakeParameters(block, starting);

        for (int start = 0; start < block.HostSamples; start += block.Length)
        {
            int most = Math.Min(block.HostSamples - start, AudioBlock.MaxSamples);
            // Pre-roll ends at a cut, so that an effect can begin exactly where the timeline does.
            if (transport.Position < 0) most = (int)Math.Min(most, -transport.Position);
            block.Begin(start, Advance(most));
            RenderStretch(block);
            if (effect.OnlyListens) block.EndUntouched();
            else block.End();
            transport.Advance(block.Length);
        }
    }

    private void TakeParameters(HostBlock block, bool restart)
    {
        try
        {
            bool reload = Interlocked.Exchange(ref _mustReloadParameters, 0) != 0;
            if (_passThrough is null && (restart || reload)) _automation.Restart(block);
            if (_passThrough is null && restart) effect.Reset(block.Transport.Position);
            _automation.TakeLatestValues(block);
            if (_passThrough is null) _automation.Schedule(block);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    private int Advance(int mostSamples)
    {
        try
        {
            if (_passThrough is null) return _automation.Advance(mostSamples);
        }
        catch (Exception error)
        {
            Fail(error);
        }
        return mostSamples;
    }

    private void RenderStretch(HostBlock block)
    {
        bool hasSound = Levels.IsAudible(Levels.Peak(block.Left, block.Right, block.Length));
        if (!block.IsOffline && (block.Transport.IsRolling || hasSound)) Activity.Played();
        _dryLeft.Write(block.Left);
        _dryRight.Write(block.Right);
        try
        {
            if (_passThrough is null) effect.Process(block);
        }
        catch (Exception error)
        {
            Fail(error);
        }

        if (_passThrough is not { } cause) return;
        _dryLeft.Read(block.Left);
        _dryRight.Read(block.Right);
        block.ClearAuxOutputs();
        effect.PassingThrough(cause);
    }

    private void Fail(Exception error)
    {
        if (_passThrough != PassThroughCause.InternalError) Interlocked.CompareExchange(ref _fault, error, null);
        _passThrough = PassThroughCause.InternalError;
    }
}
