using Ussr.Dsp;
using Ussr.Files;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>Streams a mix in blocks, with enough silence after it to flush the decoder.</summary>
internal sealed class MixReader(MixFile mix, Delay delay) : IDisposable
{
    private readonly AudioReader _file = AudioReader.Open(mix.Path);

    /// <summary>The samples handed out so far, silence included.</summary>
    public long Position { get; private set; }

    /// <summary>The file's length, once its end has been met.</summary>
    public long? Length { get; private set; }

    /// <inheritdoc cref="Work.Begin"/>
    public Action<Block> Begin(Stage stage) => mix.Work.Begin(stage, _file.Length, mix.SampleRate);

    /// <summary>Returns false when there is no more.</summary>
    public bool Read(Block block, int count = Block.CapacitySamples)
    {
        if (Position >= Length + delay.FlushSamples)
            return false;
        block.MoveTo(Position, count);
        if (_file.ReadPadded(block.Left, block.Right) < count)
            Length = _file.Position;
        block.InputLength = Length;
        Position = block.End;
        return true;
    }

    public void Dispose()
    {
        mix.Work.Warn(_file.Warning);
        _file.Dispose();
    }
}
