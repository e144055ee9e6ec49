using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Writes WAV, which becomes RF64 (EBU Tech 3306) if it passes 4 GB.</summary>
internal sealed class WavWriter : AudioWriter
{
    private const int BlockSamples = 16384;

    private readonly Stream _stream;
    private readonly List<(string Id, byte[] Content)> _chunks;
    private readonly byte[] _buffer;

    public WavWriter(Stream stream, AudioFormat format, AudioTags tags)
        : base(format)
    {
        (_stream, _chunks) = (stream, ChunkTags.ForWav(tags));
        _buffer = new byte[BlockSamples * FrameBytes(format) + PcmEncoder.SlackBytes];
        WriteHeader();
    }

    /// <summary>All that comes before the samples, a chunk at a time. No size depends on the length.</summary>
    public static List<byte[]> HeaderPieces(AudioFormat format, List<(string Id, byte[] Content)> chunks, long length)
    {
        const int WaveIdBytes = 4, LongSizesChunkBytes = 36;
        List<byte[]> body = [FormatChunk(format), .. chunks.Select(chunk => Chunk.Serialise(chunk.Id, chunk.Content))];
        if (format.IsFloat)
            body.Add(Chunk.Serialise("fact", Fields((Math.Min(length, uint.MaxValue), 4))));
        long dataBytes = length * FrameBytes(format);
        long riffBytes = WaveIdBytes + LongSizesChunkBytes + body.Sum(piece => piece.Length) +
            Chunk.HeaderBytes + dataBytes + dataBytes % 2;
        byte[] longSizes = Fields((riffBytes, 8), (dataBytes, 8), (length, 8), (0, 4));

        // Until it is needed, the chunk of 64-bit sizes is kept as padding.
        bool isLong = riffBytes >= uint.MaxValue;
        return
        [
            [.. isLong ? "RF64"u8 : "RIFF"u8, .. Fields((isLong ? uint.MaxValue : riffBytes, 4)), .. "WAVE"u8],
            isLong ? Chunk.Serialise("ds64", longSizes) : Chunk.Serialise("JUNK", new byte[longSizes.Length]),
            .. body,
            [.. "data"u8, .. Fields((isLong ? uint.MaxValue : dataBytes, 4))],
        ];
    }

    public override void Finish()
    {
        if (Length * FrameBytes(Format) % 2 == 1)
            _stream.WriteByte(0);
        _stream.Position = 0;
        WriteHeader();
        _stream.Flush();
    }

    private protected override void Append(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int start = 0; start < left.Length; start += BlockSamples)
        {
            int count = Math.Min(BlockSamples, left.Length - start);
            PcmEncoder.Encode(Format, left.Slice(start, count), right.Slice(start, count), _buffer);
            _stream.Write(_buffer, 0, count * FrameBytes(Format));
        }
    }

    private static int FrameBytes(AudioFormat format) => format.Channels * format.Bits / 8;

    private static byte[] FormatChunk(AudioFormat format) => Chunk.Serialise("fmt ", Fields(
        (format.IsFloat ? WavHeader.FloatTag : WavHeader.IntegerTag, 2),
        (format.Channels, 2),
        (format.SampleRate, 4),
        (format.SampleRate * FrameBytes(format), 4),
        (FrameBytes(format), 2),
        (format.Bits, 2),
        (0, format.IsFloat ? 2 : 0)));

    private static byte[] Fields(params ReadOnlySpan<(long Value, int Bytes)> fields)
    {
        using var stream = new MemoryStream();
        foreach ((long value, int bytes) in fields)
            stream.WriteUnsigned(value, bytes);
        return stream.ToArray();
    }

    private void WriteHeader() => HeaderPieces(Format, _chunks, Length).ForEach(piece => _stream.Write(piece));
}
