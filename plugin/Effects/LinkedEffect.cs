using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;
using static Ussr.Plugin.Framework.ParameterTraits;

namespace Ussr.Plugin.Effects;

/// <summary>What the effects share: an editor, automation timing, and ways to declare parameters.</summary>
internal abstract class LinkedEffect : Effect, IEditorRequests
{
    private const int WatchedMilliseconds = 1000;
    private const int LargestEditorPixels = 1 << 14;

    private readonly Parameter? _timing;
    private long _watchedUntilTick;

    /// <summary>For an effect without latency, which needs no <see cref="Timing"/>.</summary>
    protected LinkedEffect(EffectSpec spec, IHost host)
    {
        Link = new PluginLink(spec);
        Host = host;
    }

    protected LinkedEffect(EffectSpec spec, IHost host, ParameterSpec timing) : this(spec, host) =>
        _timing = Setting(timing);

    public PluginLink Link { get; }

    public override int StateVersion => 1;

    protected IHost Host { get; }

    /// <summary>The user's say on which side of the latency the host times its automation against.</summary>
    protected Parameter Timing => _timing ?? throw new InvalidOperationException("The effect has no latency.");

    /// <summary>Whether an editor is open, and so whether meters are worth their cost.</summary>
    protected bool IsWatched => Environment.TickCount64 < Volatile.Read(ref _watchedUntilTick);

    private AutomationTiming HostTiming =>
        Host.Quirks.TimesAutomationAgainstInput ? AutomationTiming.Input : AutomationTiming.Output;

    /// <summary>An open editor calls this many times a second, on the host's UI thread.</summary>
    public void OnIdle()
    {
        Volatile.Write(ref _watchedUntilTick, Environment.TickCount64 + WatchedMilliseconds);
        Link.SetHostTiming(HostTiming);
        Host.Announce();
    }

    public void BeginEdit(uint id)
    {
        // The user has chosen to go on without the newer settings.
        Link.SetRefusedNewerState(false);
        Host.BeginEdit(id);
    }

    public void PerformEdit(uint id, double normalized) => Host.PerformEdit(id, normalized);

    public void EndEdit(uint id) => Host.EndEdit(id);

    public virtual void Rename(int index, ReadOnlySpan<byte> utf8)
    {
    }

    public virtual void ChooseSidecar(string path)
    {
    }

    public virtual void ChooseNotes(ArtistNotes notes)
    {
    }

    public override void Save(SavedState state)
    {
        state.Set("editor.width", Link.EditorSize.Width);
        state.Set("editor.height", Link.EditorSize.Height);
    }

    /// <summary>Call it once all else has been read, and before anything is changed.</summary>
    public override void Load(SavedState state)
    {
        Link.EditorSize = (
            (int)state.Integer("editor.width", 0, LargestEditorPixels),
            (int)state.Integer("editor.height", 0, LargestEditorPixels));
        Link.SetRefusedNewerState(false);
    }

    public override void RefusedNewerState() => Link.SetRefusedNewerState(true);

    protected static EffectClass Declare(EffectSpec spec, Func<IHost, Effect> create) =>
        new(spec.Id, spec.Name, spec.Categories, create);

    /// <summary>A parameter that acts on the audio coming out, and is timed accordingly.</summary>
    protected Parameter Control(ParameterSpec spec, Action<double, int> action, Func<string>? title = null) =>
        new LinkedParameter(spec, TraitsOf(spec), Link) { Action = action, CurrentTitle = title, Delay = OutputDelay };

    protected Parameter BypassSwitch(ParameterSpec spec, Action<bool> action) =>
        new LinkedParameter(spec, Automatable | Bypass, Link)
        {
            Action = (plain, _) => action(plain != 0),
            Delay = OutputDelay,
        };

    /// <summary>A choice that acts on the audio going in, or on none.</summary>
    protected Parameter Setting(ParameterSpec spec, Action<int>? action = null) =>
        new LinkedParameter(spec, TraitsOf(spec), Link) { Action = (plain, _) => action?.Invoke((int)plain) };

    /// <summary>A quality in dB, or null for none. It acts on the audio going in.</summary>
    protected Parameter Quality(ParameterSpec spec, Action<double?> action) =>
        new LinkedParameter(spec, Automatable, Link) { Action = (plain, _) => action(ParameterSpec.QualityDb(plain)) };

    /// <summary>A line of text that the host shows and cannot change.</summary>
    protected Parameter Readout(ParameterSpec spec) => new LinkedParameter(spec, ReadOnly | List, Link);

    /// <summary>What to play in place of the output; never anything in a render.</summary>
    protected Audition AuditionFor(AudioBlock block) => block.Transport.IsOffline ? Audition.None : Link.Audition;

    protected void MeterOutput(AudioBlock block) =>
        Link.EndBlock((float)Levels.Peak(block.Left), (float)Levels.Peak(block.Right));

    private static ParameterTraits TraitsOf(ParameterSpec spec) =>
        spec.Choices is [] or ["Off", "On"] ? Automatable : Automatable | List;

    private int OutputDelay()
    {
        if (_timing is null) return 0;
        var chosen = (AutomationTiming)_timing.Plain;
        return (chosen == AutomationTiming.Auto ? HostTiming : chosen) == AutomationTiming.Input ? LatencySamples : 0;
    }
}
