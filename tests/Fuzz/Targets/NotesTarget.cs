using Ussr.Dsp;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Notes;

namespace Ussr.Fuzz.Targets;

/// <summary>An artist's notes: whole, and as a run of pieces that each follow their length.</summary>
public sealed class NotesTarget : FuzzTarget
{
    private const int SampleRate = 44_100;

    public override IEnumerable<byte[]> Seeds()
    {
        var notes = new ArtistNotes(
            [new Preset("Practice", [new(IsMuted: true), new(3, -0.4)]), new Preset("ソロ", [new(IsSoloed: true)])],
            new Dictionary<int, Colour> { [1] = new(255, 128, 0) }, "For listening only.", asksNotToExport: true);
        byte[] Piece(int index) => NotesPiece.Of(notes.Bytes, index).Write(new byte[Format.MaxNameBytes]).ToArray();
        return
        [
            notes.Bytes.ToArray(),
            [.. Enumerable.Range(0, NotesPiece.CountOf(notes.Bytes)).Select(Piece)
                .SelectMany(piece => piece.Prepend((byte)piece.Length))],
        ];
    }

    protected override void Run(byte[] input)
    {
        RequireSafe(ArtistNotes.FromBytes(input));
        var (received, frame) = (new ReceivedNotes(SampleRate), new FrameHeader(Resolution.Ladder(SampleRate)));
        for (int at = 0, length; at < input.Length; at += 1 + length)
        {
            length = Math.Min(input[at] & Format.MaxNameBytes, input.Length - at - 1);
            frame.Carry(NotesPiece.Slot, input.AsSpan(at + 1, length));
            received.Take(frame);
        }
        RequireSafe(received.Read());
    }

    private static void RequireSafe(ArtistNotes notes)
    {
        string text = notes.Terms + string.Concat(notes.Presets.Select(preset => preset.Title));
        Require(!text.Any(c => char.IsControl(c) || c is '\u2028' or '\u202e'), "The text is not one plain line.");
        Require(notes.Equals(ArtistNotes.FromBytes(notes.Bytes)), "The notes change when they are passed on.");
    }
}
