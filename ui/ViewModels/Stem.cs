using Avalonia.Media;
using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Ui.Theme;

namespace Ussr.Ui.ViewModels;

/// <summary>One of the encoder's stems, by sidechain or by send, or Rest.</summary>
internal sealed partial class Stem(int index, EncoderEditor editor, EditorLink link) : ObservableObject
{
    private const double BestQualityDb = 50;

    private string _name = "", _chosenColour = "";

    public int Index => index;

    public bool IsRest => index == Format.RestIndex;

    public string Number => IsRest ? "R" : $"{index + 1}";

    public string Bus => IsRest ? "Rest" : $"Stem {index + 1}";

    public Level Level { get; } = new();

    /// <summary>Empty when unnamed.</summary>
    public string Name
    {
        get => _name;
        set
        {
            if (ShowName(value.Trim())) link.Rename(index, _name);
        }
    }

    /// <summary>What a preset and an audition call it.</summary>
    public string Label => _name.Length > 0 ? _name : Bus;

    [ObservableProperty]
    public partial IBrush Colour { get; set; } = Palette.OfObject(index);

    /// <summary>As #RRGGBB; empty if it has none but its track's.</summary>
    public string ChosenColour
    {
        get => _chosenColour;
        set => editor.Offer.SetColour(index, value);
    }

    /// <summary>Its own quality. Rest has only that of all objects.</summary>
    public Parameter Target => editor[IsRest ? EncoderParameters.Quality : EncoderParameters.StemQualities[index]];

    /// <summary>Whether it has a row among the choices for listeners.</summary>
    public bool IsOffered => IsPresent && !IsRest;

    /// <summary>What stands in for the name.</summary>
    public string Placeholder => IsPresent ? "Click to name" : "No signal";

    /// <summary>Whether a listener gets this object.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(Placeholder), nameof(IsOffered), nameof(ShowsMeters))]
    public partial bool IsPresent { get; private set; }

    /// <summary>Whether it has a row in the table.</summary>
    [ObservableProperty]
    public partial bool IsListed { get; set; }

    /// <summary>Its worst second in the last pass, and where that is; null while the table shows the moment.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(ShowsMeters))]
    public partial string? WorstText { get; private set; }

    public bool ShowsMeters => IsPresent && WorstText is null;

    /// <summary>The ratio of signal to distortion after decoding, in whole dB; NaN in silence.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(QualityFraction), nameof(QualityText), nameof(Grade))]
    public partial double QualityDb { get; private set; } = double.NaN;

    public double QualityFraction => double.IsNaN(QualityDb) ? 0 : Math.Clamp(QualityDb / BestQualityDb, 0, 1);

    public string QualityText => double.IsNaN(QualityDb) ? "–" : $"{QualityDb:0;−0;0} dB";

    /// <summary>Whether it reaches the encoder but is not in the mix.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(Grade))]
    public partial bool IsMissing { get; private set; }

    /// <summary>What is left of it when a listener mutes it, against the music that goes on.</summary>
    [ObservableProperty]
    public partial string MutedText { get; private set; } = "–";

    /// <summary>What is wrong with its send, in a word.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(Grade))]
    public partial string? SendFaultWord { get; private set; }

    public string Grade => QualityDb switch
    {
        _ when SendFaultWord is { } word => word,
        _ when IsMissing => "Not in mix",
        >= 30 => "Excellent",
        >= 20 => "Good",
        >= 10 => "Fair",
        < 10 => "Rough",
        _ => "Silent",
    };

    public bool IsAloneHeld { get; set => editor.Hold(Audition.OfObject(index), field = value); }

    public bool IsWithoutHeld { get; set => editor.Hold(Audition.WithoutObject(index), field = value); }

    // These two light the buttons, which a latch leaves on after they have been let go.
    [ObservableProperty]
    public partial bool IsHeardAlone { get; private set; }

    [ObservableProperty]
    public partial bool IsLeftOut { get; private set; }

    public void ShowChosenColour(string text) => SetProperty(ref _chosenColour, text, nameof(ChosenColour));

    /// <summary>The last pass's figures, if given, take the place of the moment's.</summary>
    public void RefreshReadings(StemStatus status, SendEntry send, bool isLive, ObjectSummary? pass)
    {
        if (link.IsSettled)
        {
            byte[] name = link.Name(index);
            string own = name.Length == 0 ? "" : ObjectNames.Display(index, name);
            ShowName(send.Name is { Length: > 0 } sent ? sent : own);
        }
        (double quality, double muted) = pass is { } whole ? (whole.QualityDb, whole.MutedDb)
            : isLive && status.Present ? (status.QualityDb, status.MutedDb)
            : (double.NaN, double.NaN);
        IsPresent = status.Present || status.IsMissing || _name.Length > 0 || send.IsSend || !double.IsNaN(quality);
        SendFaultWord = SendNotices.Word(send);
        QualityDb = Math.Round(Math.Clamp(quality, -99, 99));
        IsMissing = status.IsMissing;
        Colour = Palette.OfObject(index, link.Notes);
        MutedText = double.IsNaN(quality) || double.IsNaN(muted) ? "–" : $"{muted:0;−0;0} dB";
        WorstText = pass is not { } last || !IsPresent ? null
            : double.IsNaN(last.WorstDb) ? "–"
            : $"{last.WorstDb:0;−0;0} dB at {Clock.Text(last.WorstAtSeconds)}";
        IsHeardAlone = editor.Audition == Audition.OfObject(index);
        IsLeftOut = editor.Audition == Audition.WithoutObject(index);
    }

    private bool ShowName(string name)
    {
        if (!SetProperty(ref _name, name, nameof(Name))) return false;
        OnPropertyChanged(nameof(Label));
        return true;
    }
}
