using Ussr.Dsp;
using Ussr.Dsp.Sidecars;
using Ussr.Files.Codecs;

namespace Ussr.Files.Containers;

/// <summary>Takes the data out of a song's own file. It starts no other program, so a plugin may use it.</summary>
public static class SongData
{
    /// <summary>Whether a path names an audio file of a kind that can hold data, and so not a sidecar.</summary>
    public static bool IsSong(string path)
    {
        try
        {
            return SidecarLoader.SizeOf(path) > 0 && (EmbeddedData.KindOf(path) is not null || IsLossless(path));
        }
        catch (Exception error) when (error is InputException or ArgumentException || ReadFailure.Is(error))
        {
            return false;
        }
    }

    /// <summary>Writes a file's watermark as a sidecar, or throws an <see cref="InputException"/>.</summary>
    public static void Transcribe(string path, Stream sidecar, CancellationToken cancellation) =>
        ReadFailure.Explained(path, () =>
        {
            if (!IsLossless(path))
                throw NoData(path);
            using var reader = AudioReader.OpenLossless(path);
            if (!Format.Supports(reader.Format.SampleRate))
                throw NoData(path);
            var writer = new SidecarWriter(sidecar, reader.Format.SampleRate);
            var transcriber = new Transcriber(writer, reader.Format.SampleRate);
            var decoder = Decoder.ForTranscription(reader.Format.SampleRate, transcriber);
            bool hasNewerData = false;
            double[] left = new double[Format.FrameSamples], right = new double[Format.FrameSamples];
            for (int count = 1; count > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                count = reader.ReadPadded(left, right);
                decoder.Process(left, right, objects: null);
                hasNewerData |= decoder.Status.State == DecoderState.NewerVersion;
            }
            if (transcriber.IntactFrames == 0)
                throw hasNewerData ? new NotSupportedException("it was made by a newer USSR") : NoData(path);
            writer.Finish();
            return sidecar;
        });

    private static bool IsLossless(string path)
    {
        using FileStream file = File.OpenRead(path);
        return AudioFormats.IsLossless(file);
    }

    private static InvalidDataException NoData(string path) => new(
        EmbeddedData.WasGiven(path)
            ? "its tags say that it had embedded data, but that has been stripped. Use the original file"
            : "no USSR data was found in it. Use the file as it was released, or its sidecar");
}
