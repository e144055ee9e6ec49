using Avalonia.Media;
using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Ui.Theme;

namespace Ussr.Ui.ViewModels;

/// <summary>One of the decoder's objects: a puck on the stage and a strip in the mixer.</summary>
internal sealed partial class MixObject(int index, Editor editor) : ObservableObject
{
    // The estimate of the original pan wanders with the music, and a control should stand still. So once the first
    // estimates have settled, only a large and lasting change is followed.
    private const double PanTolerance = 0.12, SettlingSeconds = 2, LastingSeconds = 5;

    private readonly SteadyFlag _isMoving = new(riseSeconds: 0, fallSeconds: 1);
    private (double Gain, double Pan)? _lastPlace;
    private double _heardSeconds;
    private double _misplacedSeconds;

    public int Index => index;

    public string Number => index == Format.RestIndex ? "R" : $"{index + 1}";

    public Parameter Gain { get; } = editor[DecoderParameters.Objects[index].Gain];

    public Parameter Pan { get; } = editor[DecoderParameters.Objects[index].Pan];

    public Parameter Mute { get; } = editor[DecoderParameters.Objects[index].Mute];

    public Parameter Solo { get; } = editor[DecoderParameters.Objects[index].Solo];

    /// <summary>After gain, mute and solo.</summary>
    public Level Level { get; } = new();

    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(HasSeveralWords))]
    public partial string Name { get; private set; } = "";

    [ObservableProperty]
    public partial IBrush Colour { get; set; } = Palette.OfObject(index);

    public bool HasSeveralWords => Name.Contains(' ');

    /// <summary>Where it was mixed, from -1 (left) to 1 (right).</summary>
    [ObservableProperty]
    public partial double OriginalPan { get; private set; }

    /// <summary>The song has no such object so far, and its strip only keeps its place.</summary>
    [ObservableProperty]
    public partial bool IsAbsent { get; set; }

    /// <summary>Muted, or left out by a solo.</summary>
    [ObservableProperty]
    public partial bool IsSilenced { get; private set; }

    /// <summary>The pointer is on its puck or its strip; both light up.</summary>
    [ObservableProperty]
    public partial bool IsPointedAt { get; set; }

    /// <summary>Its gain or its pan has changed lately, by hand or by automation.</summary>
    [ObservableProperty]
    public partial bool IsMoving { get; private set; }

    public void Reset()
    {
        foreach (Parameter parameter in new[] { Gain, Pan, Mute, Solo }) parameter.Reset();
    }

    public void RefreshMeter(float peak, bool isAnySoloed, TimeSpan elapsed)
    {
        (double, double) place = (Gain.Value, Pan.Value);
        IsMoving = _isMoving.Update(place != (_lastPlace ?? place), elapsed);
        _lastPlace = place;
        IsSilenced = Mute.IsOn || (isAnySoloed && !Solo.IsOn);
        bool isHeard = !IsSilenced && Gain.Value > ParameterSpec.OffDb;
        Level.Add(isHeard ? peak * Math.Pow(10, Gain.Value / 20) : 0, elapsed);
    }

    /// <summary>The original pan is null while the object is not being decoded.</summary>
    public void RefreshReadings(ReadOnlySpan<byte> name, double? originalPan, TimeSpan elapsed)
    {
        Name = ObjectNames.Display(index, name);
        if (originalPan is not { } pan) return;
        if (Level.Fraction > 0) _heardSeconds += elapsed.TotalSeconds;
        bool isMisplaced = Math.Abs(pan - OriginalPan) > PanTolerance;
        _misplacedSeconds = isMisplaced ? _misplacedSeconds + elapsed.TotalSeconds : 0;
        bool isDue = _heardSeconds < SettlingSeconds || _misplacedSeconds > LastingSeconds;
        if (isMisplaced && isDue && !IsPointedAt && !Pan.IsEditing)
            OriginalPan = Math.Abs(pan) <= PanTolerance ? 0 : Math.Clamp(pan, -1, 1);
    }

    partial void OnNameChanged(string value) =>
        (Gain.Title, Pan.Title, Mute.Title, Solo.Title) =
            ($"{value} gain", $"{value} pan", $"{value} mute", $"{value} solo");
}
