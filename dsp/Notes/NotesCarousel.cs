using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;

namespace Ussr.Dsp.Notes;

/// <summary>Sends a song's notes round in pieces, so that a decoder starting anywhere soon has them all.</summary>
internal sealed class NotesCarousel(int sampleRate)
{
    private const double RoundSeconds = 1.5;

    /// <summary>Long notes take longer and cost no more. Short ones come often enough to be noticed at once.</summary>
    private const double LeastGapSeconds = 0.1, MostGapSeconds = 0.35;

    /// <summary>The first round is quick, for a short clip. It leaves every second frame to the names.</summary>
    private const int FirstGapFrames = 2;

    /// <summary>
    /// A piece waits up to so long for a frame with this share of the usual room. A cramped one would suffer.
    /// </summary>
    private const double MostDelaySeconds = 0.15, RoomyShare = 0.7;

    private readonly double _memory = RunningMean.Memory(1, sampleRate);
    private RunningMean _usualRoom;
    private int _sent, _framesToWait;

    public void Reset() => (_sent, _framesToWait, _usualRoom) = (0, 0, default);

    /// <summary>
    /// Puts the piece that is due, if any, into a frame, in place of its name. It stays the next one until it has been
    /// <see cref="Sent"/>. A silent frame gets none: a decoder cannot find it.
    /// </summary>
    public void Offer(ArtistNotes notes, FrameHeader frame, int roomBytes, bool isSilent)
    {
        int count = NotesPiece.CountOf(notes.Bytes);
        if (count == 0 || isSilent)
            return;
        _usualRoom.Add(roomBytes, _memory);
        if (--_framesToWait > (roomBytes >= RoomyShare * _usualRoom.Value ? 0 : -Frames(MostDelaySeconds)))
            return;
        Span<byte> bytes = stackalloc byte[NotesPiece.HeadBytes + NotesPiece.DataBytes];
        frame.Carry(NotesPiece.Slot, NotesPiece.Of(notes.Bytes, _sent % count).Write(bytes));
        double gapSeconds = Math.Clamp(RoundSeconds / count, LeastGapSeconds, MostGapSeconds);
        _framesToWait = _sent < count ? FirstGapFrames : Frames(gapSeconds);
    }

    public void Sent(FrameHeader frame) => _sent += frame.Slot == NotesPiece.Slot ? 1 : 0;

    private int Frames(double seconds) => (int)Math.Ceiling(seconds * sampleRate / Format.HopSamples);
}
