using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Evaluation.Systems;

/// <summary>No separation at all: each stem as an Ogg Opus file beside the mix, which goes unused.</summary>
/// <param name="tools">The programs to run.</param>
/// <param name="kbps">The rate asked of the encoder, for each stem.</param>
internal sealed class Opus(OpusTools tools, int kbps) : ISystem
{
    public string Label => "opus";

    public string Setting => $"{kbps} kbit/s";

    public Release Encode(Studio studio)
    {
        Multitrack song = studio.Song;
        using var scratch = new ScratchSpace();
        using var data = new MemoryStream();
        using var writer = new BinaryWriter(data);
        var clip = new AudioClip(song.SampleRate, new double[song.Length], new double[song.Length]);
        for (int stem = 0; stem < studio.Objects; stem++)
        {
            studio.Cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.ConvertChecked<float, double>(song.Stems.Left(stem), clip.Left);
            TensorPrimitives.ConvertChecked<float, double>(song.Stems.Right(stem), clip.Right);
            clip.Write(scratch["stem.wav"]);
            tools.Encode(scratch["stem.wav"], scratch["stem.opus"], kbps);
            byte[] file = File.ReadAllBytes(scratch["stem.opus"]);
            writer.Write(file.Length);
            writer.Write(file);
        }
        return new Release(song.Mix, song.SampleRate, data.ToArray());
    }

    public BusBlock Decode(Release release)
    {
        using var reader = new BinaryReader(new MemoryStream(release.Data));
        List<byte[]> files = [];
        while (reader.BaseStream.Position < release.Data.Length)
            files.Add(reader.ReadBytes(reader.ReadInt32()));

        using var scratch = new ScratchSpace();
        var objects = new BusBlock(files.Count, release.Length);
        double[] left = new double[release.Length], right = new double[release.Length];
        foreach ((int index, byte[] file) in files.Index())
        {
            File.WriteAllBytes(scratch["stem.opus"], file);
            tools.Decode(scratch["stem.opus"], scratch["stem.wav"], release.SampleRate);
            using var decoded = AudioReader.Open(scratch["stem.wav"]);
            decoded.ReadPadded(left, right);
            TensorPrimitives.ConvertTruncating<double, float>(left, objects.Left(index));
            TensorPrimitives.ConvertTruncating<double, float>(right, objects.Right(index));
        }
        return objects;
    }
}
