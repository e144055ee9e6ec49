using System.Numerics.Tensors;
using Ussr.Cli.Shell;
using Ussr.Cli.Streaming;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Output;

namespace Ussr.Cli.Encode;

/// <summary>A song's mix after a lossy coder, in a temporary file.</summary>
internal static class LossyMix
{
    public static AudioInput Code(Song song, LossyCodec codec, Release release, ScratchSpace scratch)
    {
        string plain = scratch["mix.wav"];
        using (FileStream file = File.Create(plain))
        using (var reader = new SongReader(song))
        using (var progress = new ProgressBar("Mixing", song.Length, song.SampleRate))
        {
            var writer = AudioWriter.Wav(file, AudioFormat.Stereo(song.SampleRate, bits: 32));
            Pipeline.Run(song.StemCount, block => reader.Read(block), block =>
            {
                Range kept = block.Output(delay: default);
                writer.Write(block.Left[kept], block.Right[kept]);
                progress.Show(writer.Length);
            });
            writer.Finish();
        }
        var coded = new AudioInput(scratch["coded"], release.Path);
        codec.Code(plain, coded, release.AudioKbps, Interruption.Token);
        File.Delete(plain);
        return coded;
    }

    /// <summary>Reads the coded mix back, as a listener's decoder will, into a bus of each block.</summary>
    internal sealed class Reader(AudioInput coded, int bus) : IDisposable
    {
        private readonly AudioReader _file = AudioReader.Open(coded);
        private readonly double[] _left = new double[Block.CapacitySamples], _right = new double[Block.CapacitySamples];

        public void Read(Block block)
        {
            _file.ReadPadded(_left, _right);
            TensorPrimitives.ConvertTruncating<double, float>(_left, block.Buses.Left(bus));
            TensorPrimitives.ConvertTruncating<double, float>(_right, block.Buses.Right(bus));
        }

        public void Dispose() => _file.Dispose();
    }
}
