using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Songs;
using Ussr.Songs.Listening;
using Ussr.Songs.Preview;
using Ussr.Studio.Audio;
using Ussr.Studio.Shell;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Listen;

/// <summary>One released file, open for listening: its transport, its desk, and its quality over time.</summary>
internal sealed partial class Hearing : ObservableObject, IDisposable
{
    /// <summary>A jump lands this much early, so that the moment is heard coming.</summary>
    private const double RunUpSeconds = 1;

    private readonly DecodedSound _release;
    private readonly IReadOnlyList<ObjectQuality> _checked;
    private double _seconds;

    /// <param name="mix">The file.</param>
    /// <param name="release">The same, decoded. This disposes of it.</param>
    /// <param name="found">What its check found of each stem, if this project released it.</param>
    /// <param name="speaker">Not in use elsewhere.</param>
    public Hearing(Mix mix, DecodedSound release, IReadOnlyList<ObjectQuality> found, ISpeaker speaker)
    {
        (Mix, _release, _checked) = (mix, release, found);
        Desk = new Desk(release);
        Playback = new Playback(speaker, release, Desk.Meter);
        Desk.Changed += Remix;
        Quality = new QualityCurve(found, stem: null);
    }

    public Mix Mix { get; }

    public DecodedSound Release => _release;

    public Desk Desk { get; }

    public Playback Playback { get; }

    public string Name => Path.GetFileName(Mix.Path);

    public IReadOnlyList<Waveform> Waveform => [_release.Waveform];

    public double Length => _release.Waveform.Seconds;

    /// <summary>Setting it seeks.</summary>
    public double Seconds
    {
        get => _seconds;
        set
        {
            if (SetProperty(ref _seconds, Math.Clamp(value, 0, Length))) Playback.Seek(_seconds);
        }
    }

    [ObservableProperty]
    public partial string Time { get; private set; } = "";

    [ObservableProperty]
    public partial bool IsPlaying { get; private set; }

    /// <summary>Why there is no sound; null if there can be.</summary>
    [ObservableProperty]
    public partial Notice? Silence { get; private set; }

    /// <summary>That of the soloed object, or else of whichever is worst at each moment.</summary>
    [ObservableProperty]
    public partial QualityCurve Quality { get; private set; }

    /// <summary>Where the data is damaged, in seconds, once the file has been inspected.</summary>
    [ObservableProperty]
    public partial IReadOnlyList<(double Start, double End)> Damaged { get; set; } = [];

    [ObservableProperty]
    public partial Notice? Verdict { get; set; }

    public void PlayOrPause()
    {
        if (Playback.Now.IsPlaying) Playback.Pause();
        else Playback.Play();
    }

    /// <summary>A fault is heard in a solo, long before it is in the mix.</summary>
    public void PlayWorst()
    {
        if (Quality.Worst is not { } worst) return;
        Desk.SoloAlone(worst.Stem);
        Desk.Refresh(TimeSpan.Zero);
        Playback.Seek(Math.Max(0, worst.Second - RunUpSeconds));
        Playback.Play();
    }

    /// <summary>For each frame of the window.</summary>
    public void Refresh(TimeSpan elapsed)
    {
        Desk.Refresh(elapsed);
        Playback.State now = Playback.Now;
        SetProperty(ref _seconds, Math.Min(now.Seconds, Length), nameof(Seconds));
        (IsPlaying, Time) = (now.IsPlaying, $"{Words.Time(now.Seconds)} / {Words.Time(Length)}");
        Silence = now.Failure is { } cause
            ? new Notice(
                Tone.Caution, "There is no sound device",
                $"Connect one and press Play. Everything else works without it. The system says: {cause}")
            : null;
    }

    public void Dispose()
    {
        Playback.Dispose();
        _release.Dispose();
    }

    private void Remix()
    {
        Preset remix = Desk.AsPreset("remix");
        Playback.Order(() => remix.ApplyTo(_release.Decoder.Remix));
        Playback.SetGain(Desk.OutputGain);
        if (Quality.Stem != Desk.Soloed?.Index) Quality = new QualityCurve(_checked, Desk.Soloed?.Index);
    }
}
