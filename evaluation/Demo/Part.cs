using Ussr.Files;

namespace Ussr.Evaluation.Demo;

/// <summary>One stem of the demo song: who plays what, how loud, and how far into the room.</summary>
internal sealed record Part(
    string Name, IEnumerable<Note> Notes, Action<Track, Note> Instrument, double LevelDb, double RoomSend)
{
    public static Part[] All =>
    [
        new("bass", Score.Bass, Instruments.Bass, LevelDb: -25, RoomSend: 0),
        new("drums", Score.Drums, Instruments.Drum, LevelDb: -25.5, RoomSend: 0.04),
        new("flute", Score.Lead, Instruments.Flute, LevelDb: -25, RoomSend: 0.07),
        new("guitar", Score.Guitar, Instruments.Guitar, LevelDb: -32, RoomSend: 0.07),
        new("keys", Score.Keys, Instruments.ElectricPiano, LevelDb: -28, RoomSend: 0.05),
        new("strings", Score.Strings, Instruments.Strings, LevelDb: -33, RoomSend: 0.1),
    ];

    /// <summary>Plays the part over whatever is on a track, and writes it to a file.</summary>
    public void Record(Track track, AudioWriter file)
    {
        track.Erase();
        foreach (Note note in Notes)
            Instrument(track, note);
        if (RoomSend > 0)
            Room.Add(track, RoomSend);
        track.Balance(LevelDb);
        file.Write(track.Left, track.Right);
        file.Finish();
    }
}
