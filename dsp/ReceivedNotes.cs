using Ussr.Dsp.Format1;
using Ussr.Dsp.Notes;

namespace Ussr.Dsp;

/// <summary>
/// The <see cref="ArtistNotes"/> of the song that a decoder is hearing, in storage that never grows. They come in
/// pieces, and count once all are there: usually within two seconds of sound, and about ten at their longest.
/// </summary>
public sealed class ReceivedNotes
{
    /// <summary>So long without a piece, in frames that had room for one, shows a song that has no notes.</summary>
    private const int LapseSeconds = 3;

    private readonly byte[] _bytes = new byte[ArtistNotes.MaxBytes];
    private readonly bool[] _hasPiece = new bool[NotesPiece.MostPieces];
    private readonly int _lapseFrames;
    private int _namesTag, _tag, _count, _missing, _length, _framesWithout;

    internal ReceivedNotes(int sampleRate) => _lapseFrames = LapseSeconds * sampleRate / Format.HopSamples;

    /// <summary>Changes whenever <see cref="Bytes"/> do.</summary>
    public int Revision { get; private set; }

    /// <summary>Whether the song has notes that are not yet whole. If it has any, that shows within a second.</summary>
    public bool AreArriving => _missing > 0;

    /// <summary>For <see cref="ArtistNotes.FromBytes"/>; empty until they are whole.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, AreArriving ? 0 : _length);

    /// <summary>The notes, which say nothing until they are whole. Allocates.</summary>
    public ArtistNotes Read() => ArtistNotes.FromBytes(Bytes);

    internal void Take(FrameHeader frame)
    {
        if (frame.NamesTag != _namesTag)
            Expect(tag: 0, count: 0);
        _namesTag = frame.NamesTag;
        if (frame.Slot == NotesPiece.Slot && NotesPiece.TryRead(frame.Name, out NotesPiece piece))
            Add(piece);
        else if (_count > 0 && frame.HasResidual && ++_framesWithout > _lapseFrames)
            Expect(tag: 0, count: 0);
    }

    private void Add(NotesPiece piece)
    {
        _framesWithout = 0;
        if (piece.Tag != _tag || piece.Count != _count)
            Expect(piece.Tag, piece.Count);
        if (_hasPiece[piece.Index])
            return;
        _hasPiece[piece.Index] = true;
        piece.Data.CopyTo(_bytes.AsSpan(piece.Index * NotesPiece.DataBytes));
        _length += piece.Data.Length;
        if (--_missing > 0)
            return;
        if (NotesPiece.TagOf(Bytes) == _tag)
            Revision++;
        else
            Expect(_tag, _count);
    }

    private void Expect(int tag, int count)
    {
        Revision += Bytes.IsEmpty ? 0 : 1;
        Array.Clear(_hasPiece);
        (_tag, _count, _missing, _length) = (tag, count, count, 0);
    }
}
