using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Link;

namespace Ussr.Ui.ViewModels;

/// <summary>
/// One of the plugin's parameters. It follows the host, except during an edit, and brackets every change with a
/// begin and an end, which is what lets a host record and undo it.
/// </summary>
internal sealed partial class Parameter(EditorLink link, ParameterSpec spec) : ObservableObject
{
    /// <summary>Turns of the wheel and key presses closer than this make one edit, and so one step to undo.</summary>
    public static readonly TimeSpan NudgeGap = TimeSpan.FromMilliseconds(400);

    private TimeSpan? _nudgeTimeLeft;
    private TimeSpan _textTimeLeft;
    private bool _isTextStale;

    public ParameterSpec Spec => spec;

    /// <summary>What tooltips and screen readers call it.</summary>
    [ObservableProperty]
    public partial string Title { get; set; } = spec.Title;

    /// <summary>In the parameter's own unit.</summary>
    [ObservableProperty]
    [NotifyPropertyChangedFor(nameof(IsOn))]
    public partial double Value { get; private set; } = spec.ToPlain(link.Value(spec.Id));

    public bool IsEditing { get; private set; }

    public bool IsDefault => Value == spec.Default;

    public bool IsOn
    {
        get => Value > 0;
        set => Set(value ? 1 : 0);
    }

    /// <summary>Setting it takes what a user typed; nonsense changes nothing.</summary>
    public string Text
    {
        get => spec.Kind switch
        {
            ParameterKind.Gain when Value > spec.Min => spec.ToText(Value).Replace('-', '−'),
            ParameterKind.Pan when Math.Abs(Value) >= 0.5 => $"{(Value < 0 ? 'L' : 'R')}{Math.Abs(Value):0}",
            ParameterKind.Quality when ParameterSpec.QualityDb(Value) is { } decibels => $"{decibels} dB",
            _ => spec.ToText(Value),
        };
        set
        {
            if (spec.TryParse(value, out double plain)) Set(plain);
        }
    }

    public void BeginEdit()
    {
        if (!IsEditing) link.BeginEdit(spec.Id);
        IsEditing = true;
        _nudgeTimeLeft = null;
    }

    /// <summary>Moves the value during an edit.</summary>
    public void Edit(double plain)
    {
        plain = Math.Clamp(plain, spec.Min, spec.Max);
        if (!IsEditing || plain == Value) return;
        link.PerformEdit(spec.Id, spec.ToNormalized(plain));
        Value = plain;
        OnPropertyChanged(nameof(Text));
    }

    public void EndEdit()
    {
        if (IsEditing) link.EndEdit(spec.Id);
        IsEditing = false;
        _nudgeTimeLeft = null;
    }

    /// <summary>Makes a whole edit at once.</summary>
    public void Set(double plain)
    {
        if (plain == Value) return;
        BeginEdit();
        Edit(plain);
        EndEdit();
    }

    public void Reset() => Set(spec.Default);

    /// <summary>Moves by steps of the wheel or an arrow key, in an edit that ends by itself.</summary>
    public void Nudge(double steps, bool fine)
    {
        bool isDragged = IsEditing && _nudgeTimeLeft is null;
        if (isDragged) return;
        double step = spec.Kind == ParameterKind.Gain ? (fine ? 0.1 : 1) : (fine ? 1 : 5);
        BeginEdit();
        Edit(Math.Round(Value + steps * step, 2));
        _nudgeTimeLeft = NudgeGap;
    }

    /// <param name="elapsed">The time since the last call.</param>
    /// <param name="isSettled">False while the plugin's value may be older than an edit made here.</param>
    /// <returns>Whether the host has changed the value.</returns>
    public bool Refresh(TimeSpan elapsed, bool isSettled)
    {
        double before = Value;
        _nudgeTimeLeft -= elapsed;
        if (_nudgeTimeLeft <= TimeSpan.Zero) EndEdit();
        if (isSettled && !IsEditing) Value = spec.ToPlain(link.Value(spec.Id));
        RefreshText(Value != before, elapsed);
        return Value != before;
    }

    // Under automation the figure changes only as often as it can be read.
    private void RefreshText(bool hasChanged, TimeSpan elapsed)
    {
        _isTextStale |= hasChanged;
        _textTimeLeft -= elapsed;
        if (!_isTextStale || _textTimeLeft > TimeSpan.Zero) return;
        (_isTextStale, _textTimeLeft) = (false, Editor.ReadingInterval);
        OnPropertyChanged(nameof(Text));
    }
}
