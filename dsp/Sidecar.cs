using Ussr.Dsp.Decoding;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Sidecars;
using static Ussr.Dsp.Format1.SidecarFormat;

namespace Ussr.Dsp;

/// <summary>A sidecar file, indexed. It never changes, so any number of decoders may share it.</summary>
public sealed class Sidecar
{
    /// <summary>The largest file that is accepted.</summary>
    public const long MaxBytes = 1L << 30;

    /// <summary>The longest record.</summary>
    public const int MaxRecordBytes = CoderStorage.MaxBytes + RecordOverheadBytes;

    private readonly ReadOnlyMemory<byte> _file;
    private readonly int[] _recordStarts;

    private Sidecar(ReadOnlyMemory<byte> file, int sampleRate, int[] recordStarts)
    {
        _file = file;
        _recordStarts = recordStarts;
        SampleRate = sampleRate;
        Signatures = new SignatureIndex(Array.ConvertAll(recordStarts, start => SignatureOf(file.Span[start..])));
    }

    /// <summary>The sample rate of the mix that it was made with.</summary>
    public int SampleRate { get; }

    /// <summary>Its length in hops.</summary>
    public int FrameCount => _recordStarts.Length;

    /// <summary>The file's size against its length.</summary>
    public double Kbps => Format.Kbps((double)_file.Length / Math.Max(FrameCount, 1), SampleRate);

    internal SignatureIndex Signatures { get; }

    /// <summary>Indexes a file, which must stay unchanged for as long as the result is in use. Allocates.</summary>
    /// <exception cref="InvalidDataException">It cannot be used; the message says why.</exception>
    /// <exception cref="NotSupportedException">It is from a later version.</exception>
    public static Sidecar Parse(ReadOnlyMemory<byte> file)
    {
        if (file.Length > MaxBytes)
            throw new InvalidDataException("The sidecar is over the limit of 1 GiB.");
        (int sampleRate, int[] recordStarts) = Versions.IndexSidecar(file.Span);
        return new Sidecar(file, sampleRate, recordStarts);
    }

    /// <summary>The notes that its first twenty seconds of sound carry. Allocates.</summary>
    public ArtistNotes ReadNotes()
    {
        const int MostSeconds = 20;
        Resolution[] ladder = Resolution.Ladder(SampleRate);
        (FrameParser parser, ParsedFrame parsed) = (new(ladder, readsResidual: false), new(ladder));
        var notes = new ReceivedNotes(SampleRate);
        int framesLeft = MostSeconds * SampleRate / Format.HopSamples;
        for (int frame = 0; frame < FrameCount && framesLeft > 0 && notes.Bytes.IsEmpty; frame++)
        {
            if (Signatures[frame].Level == 0 || !TryPayload(frame, out ReadOnlyMemory<byte> payload))
                continue;
            framesLeft--;
            if (Versions.ParseFrame(parser, payload.Span, parsed) == FrameFault.None)
                notes.Take(parsed.Header);
        }
        return notes.Read();
    }

    internal bool TryPayload(int frame, out ReadOnlyMemory<byte> payload) =>
        TryPayloadOf(_file[_recordStarts[frame]..], out payload);
}
