using System.Numerics;
using Ussr.Files.Codecs;
using Ussr.Files.Codecs.Ffmpeg;
using Ussr.Files.Codecs.Flac;
using Ussr.Files.Codecs.Vorbis;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files;

/// <summary>
/// Streams the exact samples of a mono or stereo file, with full scale at 1. Lengths count samples per channel.
/// Whatever is wrong with the file is an <see cref="InputException"/>.
/// </summary>
public sealed class AudioReader : IDisposable
{
    // Room for float files that are scaled as 32-bit integers. Anything larger is damage, and its square overflows.
    private const double MaxMagnitude = 1L << 32;

    private readonly ISampleSource _source;
    private readonly Lazy<bool> _isCutShort;

    private AudioReader(string path, ISampleSource source, Func<bool> isCutShort)
    {
        Path = path;
        _source = source;
        _isCutShort = new(isCutShort);
    }

    /// <summary>The file, as the user named it.</summary>
    public string Path { get; }

    /// <summary>How the file holds its samples.</summary>
    public AudioFormat Format => _source.Format;

    /// <summary>The length, if the file states it.</summary>
    public long? Length => _source.Length;

    /// <summary>The samples read so far.</summary>
    public long Position { get; private set; }

    /// <summary>Whether the file has lost its end. A FLAC file that has is refused when that is reached.</summary>
    public bool IsCutShort => _isCutShort.Value;

    /// <summary>A flaw that does not stop the file from being read, in words for the user.</summary>
    public string? Warning =>
        _source is not PcmSource && IsCutShort ? $"{Path}: the file is cut short, so its end is missing."
        : _source.Flaw is { } flaw ? $"{Path}: {flaw}."
        : null;

    internal SpeakerLayout? Speakers => _source.Speakers;

    /// <summary>Whether the channels are in an Ogg file's order, which is not that of WAV.</summary>
    internal bool IsOgg => _source is VorbisSource or OpusSource;

    /// <summary>The BWF time stamp: the samples between midnight and the first one, if the file says.</summary>
    internal long? TimeStamp => _source is PcmSource or FlacSource ? ReadTags().TimeStamp : null;

    /// <summary>Opens a file by its content, whatever its extension.</summary>
    public static AudioReader Open(string path) => Open(new AudioInput(path));

    /// <inheritdoc cref="Open(string)"/>
    public static AudioReader Open(AudioInput input)
    {
        AudioReader reader = OpenAnyChannels(input);
        if (reader.Format.Channels <= 2)
            return reader;
        reader.Dispose();
        string layout = reader.Speakers is { } speakers ? $" ({speakers.Name} surround)" : "";
        throw new InputException($"{input}: it has {reader.Format.Channels} channels{layout}, not one or two.")
        {
            Trouble = Trouble.Channels,
        };
    }

    /// <summary>Fills both channels, alike for mono, and returns the count: short only at the end.</summary>
    public int Read(Span<double> left, Span<double> right)
    {
        try
        {
            int done = 0;
            while (done < left.Length && _source.Read(left[done..], right[done..left.Length]) is > 0 and int count)
                done += count;
            if (Format.Channels == 1)
                left[..done].CopyTo(right);
            if (Format.IsFloat)
                CheckMagnitudes(left[..done], right[..done]);
            Position += done;
            return done;
        }
        catch (Exception error) when (ReadFailure.Is(error))
        {
            throw ReadFailure.Explain(Path, error);
        }
    }

    /// <summary>Reads likewise, and fills what lies past the end with silence.</summary>
    public int ReadPadded(Span<double> left, Span<double> right)
    {
        int count = Read(left, right);
        left[count..].Clear();
        right[count..left.Length].Clear();
        return count;
    }

    /// <summary>Reads what the file says besides its samples.</summary>
    public AudioTags ReadTags() => ReadFailure.Explained(Path, _source.ReadTags);

    /// <inheritdoc/>
    public void Dispose() => _source.Dispose();

    /// <summary>Opens a file that may have more than two channels, for <see cref="ReadInterleaved"/>.</summary>
    internal static AudioReader OpenAnyChannels(AudioInput input)
    {
        ISampleSource source = ReadFailure.Explained(input.Label, () => OpenSource(input));
        return new(input.Label, source, () => source is PcmSource ? source.Flaw is not null : HasLostItsEnd(input));
    }

    /// <summary>Opens a mono or stereo WAV, AIFF or FLAC file, and brings in no code for any other kind.</summary>
    internal static AudioReader OpenLossless(string path)
    {
        FileStream stream = File.OpenRead(path);
        try
        {
            return AudioFormats.OpenLossless(stream) is { Format.Channels: <= 2 } source
                ? new AudioReader(path, source, () => source.Flaw is not null)
                : throw new InvalidDataException("it is not a stereo WAV, AIFF or FLAC file");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads some of every channel, and returns the count for each: none at the end.</summary>
    internal int ReadInterleaved(double[] samples) =>
        ReadFailure.Explained(Path, () => _source.ReadInterleaved(samples));

    private static ISampleSource OpenSource(AudioInput input)
    {
        if (Directory.Exists(input.Path))
            throw new InvalidDataException("it is a folder, not an audio file");
        var stream = new FileStream(input.Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 4096);
        ISampleSource source;
        try
        {
            source = AudioFormats.Recognise(stream);
        }
        catch (NotSupportedException unknown)
        {
            return OpenWithFfmpeg(input, unknown.Message);
        }
        // ffmpeg is the faster and the more exact, and does not clip Opus. But it reorders more than two channels.
        if (source is not LossySource { Format.Channels: <= 2 } || !FfmpegProcess.IsInstalled)
            return source;
        using (source)
            return new FfmpegSource(input, "it is a lossy file") { Tags = source.ReadTags() };
    }

    private static FfmpegSource OpenWithFfmpeg(AudioInput input, string reason)
    {
        try
        {
            return new FfmpegSource(input, reason);
        }
        catch (InvalidDataException) when (HasLostItsEnd(input))
        {
            throw new EndOfStreamException();
        }
    }

    private static bool HasLostItsEnd(AudioInput input)
    {
        try
        {
            using FileStream file = File.OpenRead(input.Path);
            return Truncation.IsCutShort(file);
        }
        catch (Exception error) when (ReadFailure.Is(error))
        {
            // Whatever is wrong with it shows in the reading.
            return false;
        }
    }

    private void CheckMagnitudes(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        int sound = Math.Min(CountSound(left), CountSound(right));
        if (sound < left.Length)
        {
            throw new TroubleException(
                Trouble.Malformed,
                "it has a sample that is infinite, not a number (NaN) or absurdly large at " +
                Timecode.Of(Position + sound, Format.SampleRate));
        }
    }

    private static int CountSound(ReadOnlySpan<double> samples)
    {
        var limit = new Vector<double>(MaxMagnitude);
        int i = 0, width = Vector<double>.Count;
        while (i <= samples.Length - width && Vector.LessThanOrEqualAll(Vector.Abs(Vector.Create(samples[i..])), limit))
            i += width;
        while (i < samples.Length && Math.Abs(samples[i]) <= MaxMagnitude)
            i++;
        return i;
    }
}
