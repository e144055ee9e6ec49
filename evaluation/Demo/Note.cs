namespace Ussr.Evaluation.Demo;

/// <summary>A note of the demo song.</summary>
/// <param name="Beat">When it starts, in crotchets from the first bar.</param>
/// <param name="Beats">How long it is held.</param>
/// <param name="Key">Its MIDI number: 60 is middle C.</param>
/// <param name="Velocity">How hard it is played, from 0 to 1.</param>
internal readonly record struct Note(double Beat, double Beats, int Key, double Velocity)
{
    private const double SecondsPerBeat = 60.0 / 104;

    // Notes may start this long before the first bar.
    private const double PickupBeats = 1;

    // How late the off-beat semiquavers fall, in beats.
    private const double Swing = 0.035;

    public double StartSeconds => (PickupBeats + Beat + (IsOffBeat ? Swing : 0)) * SecondsPerBeat;

    public double HeldSeconds => Beats * SecondsPerBeat;

    public double Hertz => 440 * Math.Pow(2, (Key - 69) / 12.0);

    private bool IsOffBeat => (PickupBeats + Beat) % 0.5 >= 0.25;
}
