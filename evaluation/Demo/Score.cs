namespace Ussr.Evaluation.Demo;

/// <summary>Eight bars of soul in F major, and a last chord.</summary>
internal static class Score
{
    // The General MIDI keys of the drums.
    public const int Kick = 36, Snare = 38, ClosedHat = 42, OpenHat = 46, Crash = 49;

    private const int Bars = 8, LastBeat = 4 * Bars;

    private static readonly (int Root, int[] Voicing)[] Chords =
    [
        (34, [57, 60, 62, 65]), // B flat major 9
        (33, [55, 60, 64, 67]), // A minor 7
        (38, [57, 60, 64, 65]), // D minor 9
        (29, [57, 60, 63, 67]), // F 9
        (34, [57, 60, 62, 65]), // B flat major 9
        (33, [55, 60, 64, 67]), // A minor 7
        (31, [57, 58, 62, 65]), // G minor 9
        (36, [55, 58, 62, 65]), // C 9 sus 4
        (29, [57, 60, 64, 67]), // F major 9
    ];

    public static IEnumerable<Note> Lead =>
    [
        new(0.5, 0.5, 69, 0.7), new(1, 0.5, 72, 0.8), new(1.5, 1, 74, 0.9), new(2.5, 0.5, 77, 0.9),
        new(3, 0.75, 74, 0.8), new(3.75, 1.75, 72, 0.9), new(5.5, 0.5, 69, 0.7), new(6, 1.25, 67, 0.8),
        new(8.5, 0.5, 65, 0.7), new(9, 0.5, 69, 0.8), new(9.5, 1, 72, 0.9), new(10.5, 0.5, 74, 0.8),
        new(11, 0.75, 72, 0.8), new(11.75, 2.5, 69, 0.9), new(15, 0.5, 72, 0.7), new(15.5, 0.5, 75, 0.8),
        new(16, 1.5, 74, 0.9), new(17.5, 1, 77, 0.9), new(18.5, 0.5, 79, 0.9), new(19, 0.75, 81, 1),
        new(19.75, 1.75, 79, 1), new(21.5, 0.5, 76, 0.8), new(22, 1.25, 72, 0.8),
        new(24.5, 0.5, 70, 0.7), new(25, 0.5, 74, 0.8), new(25.5, 1, 77, 0.9), new(26.5, 0.5, 74, 0.8),
        new(27, 0.75, 72, 0.8), new(27.75, 1.75, 70, 0.9), new(29.5, 0.5, 69, 0.7), new(30, 1.5, 67, 0.8),
        new(31.75, 2.75, 65, 0.85),
    ];

    public static IEnumerable<Note> Bass => EveryBar((bar, root, _) =>
    [
        new(0, 1.25, root, 1), new(1.5, 0.2, root, 0.6), new(1.75, 0.6, root + 12, 0.8), new(2.5, 0.7, root + 7, 0.9),
        new(3.25, 0.2, root, 0.6), new(3.5, 0.45, Chords[bar + 1].Root + 7, 0.8),
    ]).Append(new Note(LastBeat, 2.5, Chords[Bars].Root, 1));

    public static IEnumerable<Note> Keys => EveryBar((_, _, voicing) =>
    [
        .. Rolled(voicing, 0, 1.3, 0.85), .. Rolled(voicing, 1.75, 0.4, 0.6), .. Rolled(voicing, 2.5, 1.1, 0.75),
    ]).Concat(Rolled(Chords[Bars].Voicing, LastBeat, 2.5, 0.9));

    public static IEnumerable<Note> Guitar => EveryBar((_, _, voicing) =>
    [
        new(0.5, 0.7, voicing[1], 0.8), new(0.75, 0.7, voicing[3], 0.6), new(1.25, 0.5, voicing[0] + 12, 0.9),
        new(2, 0.7, voicing[2], 0.7), new(2.25, 0.7, voicing[1] + 12, 0.6), new(2.75, 0.7, voicing[0] + 12, 0.9),
        new(3.5, 0.4, voicing[3], 0.7),
    ]).Concat(Chords[Bars].Voicing.Select((key, i) => new Note(LastBeat + 0.25 * i, 2, key + 12, 0.7)));

    public static IEnumerable<Note> Strings => Chords.SelectMany((chord, bar) => chord.Voicing.Select(key =>
        bar switch
        {
            0 => new Note(-1, 4.8, key, 0.6),
            < 4 => new Note(4 * bar, 3.8, key, 0.6),
            _ => new Note(4 * bar, bar < Bars ? 3.8 : 2, key + 12, 0.8),
        }));

    public static IEnumerable<Note> Drums => EveryBar((bar, _, _) =>
    [
        Hit(0, Kick, 1), Hit(1.75, Kick, 0.7), Hit(2.5, Kick, 0.9),
        Hit(1, Snare, 0.95), Hit(2.25, Snare, 0.2), Hit(3, Snare, 1),
        .. bar % 4 == 3
            ? new[] { Hit(3.25, Snare, 0.35), Hit(3.5, Snare, 0.6), Hit(3.75, Snare, 0.8) }
            : [Hit(3.5, OpenHat, 0.7)],
        .. Enumerable.Range(0, 14).Select(i => Hit(0.25 * i, ClosedHat, i % 4 == 0 ? 0.9 : i % 2 == 0 ? 0.7 : 0.35)),
    ]).Concat(
    [
        Hit(-0.5, Snare, 0.4), Hit(-0.25, Snare, 0.6), Hit(16, Crash, 0.8),
        Hit(LastBeat, Crash, 1), Hit(LastBeat, Kick, 1),
    ]);

    private static Note Hit(double beat, int drum, double velocity) => new(beat, 0, drum, velocity);

    private static IEnumerable<Note> Rolled(int[] voicing, double beat, double beats, double velocity) =>
        voicing.Select((key, i) => new Note(beat + 0.012 * i, beats, key, velocity));

    private static IEnumerable<Note> EveryBar(Func<int, int, int[], Note[]> pattern) => Enumerable.Range(0, Bars)
        .SelectMany(bar => pattern(bar, Chords[bar].Root, Chords[bar].Voicing)
            .Select(note => note with { Beat = note.Beat + 4 * bar }));
}
