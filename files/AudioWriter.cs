using Ussr.Files.Codecs.Flac;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files;

/// <summary>Streams samples into a file, rounding to the nearest step with no dither.</summary>
public abstract class AudioWriter
{
    private protected AudioWriter(AudioFormat format) => Format = format;

    /// <summary>How the file holds its samples.</summary>
    public AudioFormat Format { get; }

    /// <summary>The samples written so far, per channel.</summary>
    public long Length { get; private set; }

    /// <summary>Starts a WAV file in a seekable stream, which stays the caller's to close.</summary>
    public static AudioWriter Wav(Stream stream, AudioFormat format, AudioTags? tags = null) =>
        new WavWriter(stream, format, tags ?? new AudioTags());

    /// <summary>Starts a FLAC file likewise: stereo, at 16 or 24 bits.</summary>
    public static AudioWriter Flac(Stream stream, AudioFormat format, AudioTags? tags = null) =>
        new FlacWriter(stream, format, tags ?? new AudioTags());

    /// <summary>Appends samples. Integers stop at full scale. Mono takes <paramref name="left"/> alone.</summary>
    public void Write(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Append(left, Format.Channels == 2 ? right[..left.Length] : left);
        Length += left.Length;
    }

    /// <summary>Completes the file's header.</summary>
    public abstract void Finish();

    private protected abstract void Append(ReadOnlySpan<double> left, ReadOnlySpan<double> right);
}
