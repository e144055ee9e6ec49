using Ussr.Dsp;
using Ussr.Files.Containers.Carriers;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers;

/// <summary>
/// A sidecar kept inside a WAV, FLAC, M4A, MP3, Opus or Vorbis file. Whatever is wrong with the file is an
/// <see cref="InputException"/>.
/// </summary>
public static class EmbeddedData
{
    /// <summary>Reads a file's data into managed memory. Null if it has none.</summary>
    public static Sidecar? Load(string path) => Load(path, length => GC.AllocateUninitializedArray<byte>(length));

    /// <summary>Reads it into memory of the caller's, which must last for as long as the result is in use.</summary>
    /// <param name="path">The audio file.</param>
    /// <param name="allocate">Gives exactly so many bytes. It is called once at most.</param>
    public static Sidecar? Load(string path, Func<int, Memory<byte>> allocate) =>
        Open(path, carrier => carrier?.ReadData(allocate) is { IsEmpty: false } data ? Parse(data) : null);

    /// <summary>Whether a file's tags say that it was given data, which it may have lost since.</summary>
    public static bool WasGiven(string path) => Open(path, carrier => carrier?.HasMark() ?? false);

    /// <summary>What to call a file's kind, and the extensions that go with it. Null if it cannot hold data.</summary>
    public static (string Name, string[] Extensions)? KindOf(string path) => Open(path, carrier => carrier?.Kind);

    /// <summary>
    /// Copies an audio file with a sidecar inside, in place of any that it had. The audio is not touched.
    /// </summary>
    /// <param name="audio">The file.</param>
    /// <param name="sidecar">The bytes of a sidecar file.</param>
    /// <param name="output">A seekable stream.</param>
    /// <param name="tags">Tags for a lossy file that has none yet.</param>
    /// <returns>A warning, if some players will refuse the copy.</returns>
    public static Remark? Write(
        AudioInput audio, ReadOnlyMemory<byte> sidecar, Stream output, AudioTags? tags = null) => Open(audio, carrier =>
    {
        const int MostBytesOnAndroid = 16 << 20;
        _ = carrier ?? throw new InvalidDataException("it is not of a kind that can hold data");
        carrier.Write(sidecar.Span, tags ?? new AudioTags(), output);
        return carrier is OggCarrier { HeaderBytes: > MostBytesOnAndroid and int bytes }
            ? new Remark(
                $"{audio}: with the data its header takes {bytes / 1048576.0:0.0} MiB, and Android does not play an " +
                $"Ogg file whose header is over {MostBytesOnAndroid >> 20} MiB.",
                Trouble.OggHeader)
            : null;
    });

    /// <summary>Copies a lossy file that has no tags yet, with tags and no data.</summary>
    public static void WriteTagsAlone(AudioInput audio, AudioTags tags, Stream output) =>
        Write(audio, sidecar: default, output, tags);

    private static T Open<T>(string path, Func<Carrier?, T> use) => Open(new AudioInput(path), use);

    private static T Open<T>(AudioInput audio, Func<Carrier?, T> use) => ReadFailure.Explained(audio.Label, () =>
    {
        using var file = new FileStream(audio.Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 4096);
        return use(file.CanSeek ? Carrier.Of(file) : null);
    });

    private static Sidecar Parse(Memory<byte> data)
    {
        try
        {
            return Sidecar.Parse(data);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException(Reworded(error), error);
        }
        catch (NotSupportedException error)
        {
            throw new NotSupportedException(Reworded(error), error);
        }
    }

    private static string Reworded(Exception error) => error.Message.StartsWith("The sidecar", StringComparison.Ordinal)
        ? "its embedded data" + error.Message["The sidecar".Length..]
        : "its embedded data is damaged or cut short";
}
