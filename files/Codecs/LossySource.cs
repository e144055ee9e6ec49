using Ussr.Files.Containers;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs;

/// <summary>What the lossy formats share: a packet is decoded at a time, and the ends are trimmed.</summary>
internal abstract class LossySource(Stream stream) : ISampleSource
{
    private ReadOnlyMemory<float> _waiting;
    private long _decoded;

    public abstract AudioFormat Format { get; }

    public long? Length => null;

    public virtual string? Flaw { get; private set; }

    public SpeakerLayout? Speakers { get; init; }

    /// <summary>The samples that the encoder put before the audio.</summary>
    protected long LeadIn { get; init; }

    /// <summary>The samples decoded so far, the lead-in included.</summary>
    protected long Decoded => _decoded;

    public abstract AudioTags ReadTags();

    public int Read(Span<double> left, Span<double> right)
    {
        ReadOnlySpan<float> samples = Take(left.Length);
        int channels = Format.Channels, count = samples.Length / channels;
        for (int i = 0; i < count; i++)
            left[i] = samples[i * channels];
        for (int i = 0; channels > 1 && i < count; i++)
            right[i] = samples[i * channels + 1];
        return count;
    }

    public int ReadInterleaved(Span<double> samples)
    {
        ReadOnlySpan<float> taken = Take(samples.Length / Format.Channels);
        for (int i = 0; i < taken.Length; i++)
            samples[i] = taken[i];
        return taken.Length / Format.Channels;
    }

    public void Dispose() => stream.Dispose();

    /// <summary>Whether a library has tripped over damage. They throw whatever their code runs into.</summary>
    protected static bool IsLibrarysFailure(Exception error) => error is not (IOException or TroubleException);

    /// <summary>Gives the next packet's interleaved samples, which may be none, or false at the end.</summary>
    protected abstract bool TryDecode(out ReadOnlyMemory<float> samples);

    protected void NoteDamage() =>
        Flaw ??= $"it is damaged near {Timecode.Of(Math.Max(_decoded - LeadIn, 0), Format.SampleRate)}";

    private ReadOnlySpan<float> Take(int count)
    {
        while (_waiting.IsEmpty && TryDecode(out ReadOnlyMemory<float> packet))
        {
            int length = packet.Length / Format.Channels;
            _waiting = packet[(Format.Channels * (int)Math.Clamp(LeadIn - _decoded, 0, length))..];
            _decoded += length;
        }
        ReadOnlySpan<float> taken = _waiting.Span[..(int)Math.Min(_waiting.Length, (long)count * Format.Channels)];
        _waiting = _waiting[taken.Length..];
        return taken;
    }
}
