using Ussr.Files.Codecs.Flac;
using Ussr.Files.Codecs.Mpeg;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Ogg;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs;

/// <summary>Chooses among the built-in decoders by a file's content, whatever its extension.</summary>
internal static class AudioFormats
{
    /// <summary>Takes over the stream, and closes it on failure.</summary>
    public static ISampleSource Recognise(Stream stream)
    {
        try
        {
            if (!stream.CanSeek)
                throw new TroubleException(Trouble.Pipe, "it is a pipe, and an input is read more than once");
            if (stream.Length == 0)
                throw new InvalidDataException("the file is empty");
            return OpenLossless(stream) ?? At(stream, 0).ReadId() switch
            {
                "OggS" => OggFile.Open(At(stream, 0)),
                [>= (char)OggFile.PlainMogg and <= (char)OggFile.LastMogg, '\0', '\0', '\0'] =>
                    OggFile.OpenMogg(stream),
                ['I', 'D', '3', _] => new MpegSource(At(stream, Id3Tag.Skip(stream, 0))),
                ['\u00FF', >= '\u00E0', _, _] or "\0\0\0\0" => new MpegSource(At(stream, 0)),
                "USSR" => throw new TroubleException(Trouble.Sidecar, "it is a sidecar, not audio"),
                "PK\u0003\u0004" => throw new InvalidDataException("it is a zip archive, not an audio file"),
                _ => throw new NotSupportedException(UnknownFormat.Reason),
            };
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public static bool IsLossless(Stream stream) => LosslessReader(stream) is not null;

    /// <summary>Null unless it is a WAV, AIFF or FLAC file.</summary>
    public static ISampleSource? OpenLossless(Stream stream) => LosslessReader(stream)?.Invoke(stream);

    private static Func<Stream, ISampleSource>? LosslessReader(Stream stream) => At(stream, 0).ReadId() switch
    {
        "RIFF" or "RIFX" or "RF64" or "BW64" => WavHeader.Open,
        "FORM" => AiffHeader.Open,
        "fLaC" => OpenFlac,
        ['I', 'D', '3', _] when At(stream, Id3Tag.Skip(stream, 0)).ReadId() == "fLaC" => OpenFlac,
        _ => null,
    };

    private static FlacSource OpenFlac(Stream stream) => new(stream);

    private static Stream At(Stream stream, long position)
    {
        stream.Position = position;
        return stream;
    }
}
