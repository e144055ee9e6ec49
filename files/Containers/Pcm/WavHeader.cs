using Ussr.Files.Codecs;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Opens WAV in all its dresses: plain, broadcast, extensible, big-endian, RF64 and BW64.</summary>
internal static class WavHeader
{
    public const int IntegerTag = 1, FloatTag = 3;
    private const int ExtensibleTag = 0xFFFE;

    public static PcmSource Open(Stream stream)
    {
        stream.Position = 0;
        bool bigEndian = stream.ReadId() == "RIFX";
        List<Chunk> chunks = ListChunks(stream);
        (PcmLayout layout, int sampleRate, SpeakerLayout? speakers) =
            ReadFormat(stream, Chunk.Find(chunks, "fmt ", minSize: 16), bigEndian);
        Chunk data = Chunk.Find(chunks, "data", minSize: 0);
        long present = Math.Min(data.Size, stream.Length - data.Start) / layout.FrameBytes;
        stream.Position = data.Start;
        return new PcmSource(stream, layout, sampleRate, present)
        {
            Speakers = speakers,
            PromisedLength = data.Size / layout.FrameBytes,
            TagReader = () => ChunkTags.ReadWav(stream, chunks, bigEndian),
        };
    }

    /// <summary>The file's chunks, each with its true size.</summary>
    public static List<Chunk> ListChunks(Stream stream)
    {
        stream.Position = 0;
        string container = stream.ReadId();
        bool bigEndian = container == "RIFX";
        stream.Position = 8;
        if (stream.ReadId() != "WAVE")
            throw new NotSupportedException(UnknownFormat.Reason);

        long? longSize = container is "RF64" or "BW64" ? ReadLongDataSize(stream) : null;
        return Chunk.List(
            stream, bigEndian, chunk => chunk.Id == "data" ? DataSize(stream, chunk, longSize, bigEndian) : chunk.Size);
    }

    /// <summary>Opens a plain WAV file that is still being written, so its samples run to the stream's end.</summary>
    public static PcmSource OpenPipe(Stream pipe)
    {
        const int RiffHeaderBytes = 12;
        pipe.ReadBytes(RiffHeaderBytes);
        byte[] format = [];
        for (string id; (id = pipe.ReadId()) != "data";)
        {
            long size = Math.Min((long)pipe.ReadUnsigned(4, bigEndian: false), ushort.MaxValue);
            byte[] content = pipe.ReadBytes(size + size % 2);
            format = id == "fmt " ? content : format;
        }
        pipe.ReadBytes(4);
        (PcmLayout layout, int sampleRate, SpeakerLayout? speakers) =
            ReadFormat(new MemoryStream(format), new Chunk("fmt ", 0, format.Length), bigEndian: false);
        return new PcmSource(pipe, layout, sampleRate, length: null) { Speakers = speakers };
    }

    private static long? ReadLongDataSize(Stream stream)
    {
        long start = stream.Position;
        if (stream.ReadId() != "ds64")
            throw new InvalidDataException("it is RF64 without the 'ds64' chunk that gives its length");
        stream.Position += 12;
        long size = (long)stream.ReadUnsigned(8, bigEndian: false);
        stream.Position = start;
        return size >= 0 ? size : null;
    }

    private static long DataSize(Stream stream, Chunk data, long? longSize, bool bigEndian)
    {
        long size = longSize ?? data.Size, toEnd = stream.Length - data.Start;
        // A writer that streamed or crashed never came back to fill in the size.
        if ((longSize is null && size == uint.MaxValue) || (size == 0 && !Chunk.Fits(stream, data.Start, bigEndian)))
            return toEnd;
        // A writer without RF64 lets the size wrap round at 4 GB.
        return longSize is null && toEnd > size ? size + ((toEnd - size) >> 32 << 32) : size;
    }

    private static (PcmLayout, int SampleRate, SpeakerLayout?) ReadFormat(Stream stream, Chunk chunk, bool bigEndian)
    {
        stream.Position = chunk.Start;
        int Field(int bytes) => (int)stream.ReadUnsigned(bytes, bigEndian);
        (int tag, int channels, int sampleRate, _, int frameBytes, int bits) =
            (Field(2), Field(2), Field(4), Field(4), Field(2), Field(2));
        new AudioFormat(sampleRate, channels, bits).Checked();
        SpeakerLayout? speakers = null;
        if (tag == ExtensibleTag && chunk.Size >= 40)
        {
            stream.Position += 4;
            speakers = SpeakerLayout.OfMask((uint)Field(4), channels);
            tag = Field(4);
        }
        if (tag is not (IntegerTag or FloatTag))
            throw new NotSupportedException($"it is a compressed WAV (format 0x{tag:X4})");

        int sampleBytes = (bits + 7) / 8;
        PcmCoding coding = tag == FloatTag ? PcmCoding.Float : sampleBytes == 1 ? PcmCoding.Unsigned : PcmCoding.Signed;
        var layout = new PcmLayout(channels, sampleBytes, coding, bigEndian);
        if (!layout.IsSupported)
            throw new TroubleException(Trouble.Depth, $"it has {bits}-bit samples");
        // Programs disagree on which bytes hold such samples, so any reading would be a guess.
        if (frameBytes != layout.FrameBytes)
        {
            throw new TroubleException(
                Trouble.Malformed, $"its header contradicts itself ({channels} x {bits} bits in {frameBytes} bytes)");
        }
        return (layout, sampleRate, speakers);
    }
}
