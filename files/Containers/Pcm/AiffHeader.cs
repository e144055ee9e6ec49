using Ussr.Files.Codecs;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Opens AIFF and uncompressed AIFC.</summary>
internal static class AiffHeader
{
    public static PcmSource Open(Stream stream)
    {
        stream.Position = 8;
        string form = stream.ReadId();
        if (form is not ("AIFF" or "AIFC"))
            throw new NotSupportedException(UnknownFormat.Reason);

        List<Chunk> chunks = Chunk.List(stream, bigEndian: true, chunk => chunk.Size);
        stream.Position = Chunk.Find(chunks, "COMM", minSize: form == "AIFC" ? 22 : 18).Start;
        long Field(int bytes) => (long)stream.ReadUnsigned(bytes, bigEndian: true);
        (int channels, long promised, int bits) = ((int)Field(2), Field(4), (int)Field(2));
        int sampleRate = ReadSampleRate(stream);
        new AudioFormat(sampleRate, channels, bits).Checked();
        PcmLayout layout = Layout(form == "AIFC" ? stream.ReadId() : "NONE", channels, bits);

        Chunk data = Chunk.Find(chunks, "SSND", minSize: 0);
        stream.Position = data.Start;
        long start = data.Start + 8 + Field(4);
        // A writer that streamed never came back to fill in the size. Otherwise the chunk's size is trusted above
        // the count of samples, as it is by libsndfile and ffmpeg.
        long end = data.Size == 0 ? stream.Length : Math.Min(data.Start + data.Size, stream.Length);
        if (start > end)
            throw new InvalidDataException("its samples start past the end of its 'SSND' chunk");
        stream.Position = start;
        return new PcmSource(stream, layout, sampleRate, (end - start) / layout.FrameBytes)
        {
            PromisedLength = promised,
            TagReader = () => ChunkTags.ReadAiff(stream, chunks),
        };
    }

    // An 80-bit float, with an explicit leading one.
    private static int ReadSampleRate(Stream stream)
    {
        int exponent = (int)stream.ReadUnsigned(2, bigEndian: true) - 16383;
        double rate = Math.ScaleB(stream.ReadUnsigned(8, bigEndian: true), exponent - 63);
        return rate < int.MaxValue ? (int)Math.Round(rate) : 0;
    }

    private static PcmLayout Layout(string compression, int channels, int bits)
    {
        int bytes = (bits + 7) / 8;
        PcmLayout layout = compression switch
        {
            "NONE" or "twos" => new(channels, bytes, PcmCoding.Signed, BigEndian: true),
            "sowt" => new(channels, bytes, PcmCoding.Signed, BigEndian: false),
            "raw " => new(channels, 1, PcmCoding.Unsigned, BigEndian: true),
            "in24" or "42ni" => new(channels, 3, PcmCoding.Signed, BigEndian: compression == "in24"),
            "in32" or "23ni" => new(channels, 4, PcmCoding.Signed, BigEndian: compression == "in32"),
            "fl32" or "FL32" => new(channels, 4, PcmCoding.Float, BigEndian: true),
            "fl64" or "FL64" => new(channels, 8, PcmCoding.Float, BigEndian: true),
            _ => throw new NotSupportedException($"it is a compressed AIFC ('{compression}')"),
        };
        return layout.IsSupported
            ? layout
            : throw new TroubleException(Trouble.Depth, $"it has {bits}-bit samples");
    }
}
