using Ussr.Files.Codecs;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Uncompressed samples, from the stream's position on. Without a length, they run to its end.</summary>
internal sealed class PcmSource(Stream stream, PcmLayout layout, int sampleRate, long? length) : ISampleSource
{
    private const int BufferBytes = 1 << 17;

    private readonly byte[] _buffer = new byte[BufferBytes];
    private long _remaining = length ?? long.MaxValue;

    public AudioFormat Format { get; } = new AudioFormat(
        sampleRate, layout.Channels, 8 * layout.SampleBytes, layout.Coding == PcmCoding.Float).Checked();

    public long? Length => length;

    public SpeakerLayout? Speakers { get; init; }

    /// <summary>The length that the header gave.</summary>
    public long PromisedLength { get; init; }

    /// <summary>Reads the tags, moving the stream as it likes.</summary>
    public Func<AudioTags>? TagReader { get; init; }

    public string? Flaw =>
        length < PromisedLength ? $"the file is cut short, at {length} of its {PromisedLength} samples" : null;

    public AudioTags ReadTags()
    {
        long position = stream.Position;
        AudioTags tags = TagReader?.Invoke() ?? new AudioTags();
        stream.Position = position;
        return tags;
    }

    public int Read(Span<double> left, Span<double> right)
    {
        ReadOnlySpan<byte> bytes = NextFrames(left.Length);
        layout.Decode(bytes, left, right);
        return bytes.Length / layout.FrameBytes;
    }

    public int ReadInterleaved(Span<double> samples)
    {
        ReadOnlySpan<byte> bytes = NextFrames(samples.Length / layout.Channels);
        (layout with { Channels = 1 }).Decode(bytes, samples, []);
        return bytes.Length / layout.FrameBytes;
    }

    public void Dispose() => stream.Dispose();

    private ReadOnlySpan<byte> NextFrames(int most)
    {
        int wanted = (int)Math.Min(_remaining, Math.Min(most, BufferBytes / layout.FrameBytes));
        Span<byte> bytes = _buffer.AsSpan(0, wanted * layout.FrameBytes);
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: length is not null) / layout.FrameBytes;
        _remaining -= count;
        return bytes[..(count * layout.FrameBytes)];
    }
}
