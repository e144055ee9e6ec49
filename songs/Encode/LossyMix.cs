using System.Numerics.Tensors;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>A song's mix after a lossy coder, in a temporary file.</summary>
internal static class LossyMix
{
    public static void Code(SongPlan song, LossyCodec codec, int kbps, AudioInput coded)
    {
        string plain = coded.Path + ".wav";
        using (FileStream file = File.Create(plain))
        using (var reader = new SongReader(song))
        {
            Action<Block> show = song.Begin(Stage.Mixing);
            var writer = AudioWriter.Wav(file, AudioFormat.Stereo(song.SampleRate, bits: 32));
            song.Work.Pipeline.Run(song.StemCount, block => reader.Read(block), block =>
            {
                Range kept = block.Output(delay: default);
                writer.Write(block.Left[kept], block.Right[kept]);
                show(block);
            });
            writer.Finish();
        }
        codec.Code(plain, coded, kbps, song.Work.Cancellation);
        File.Delete(plain);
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
