using System.Runtime.CompilerServices;
using Ussr.Dsp;

namespace Ussr.Link;

/// <summary><see cref="ArtistNotes"/> as their bytes, which hold no references.</summary>
internal struct NotesBytes
{
    private int _length;
    private Storage _bytes;

    public static NotesBytes From(ReadOnlySpan<byte> bytes)
    {
        var notes = new NotesBytes { _length = bytes.Length };
        bytes.CopyTo(notes._bytes);
        return notes;
    }

    public readonly ArtistNotes Read() =>
        ArtistNotes.FromBytes(((ReadOnlySpan<byte>)_bytes)[..Math.Clamp(_length, 0, ArtistNotes.MaxBytes)]);

    [InlineArray(ArtistNotes.MaxBytes)]
    private struct Storage
    {
        private byte _first;
    }
}
