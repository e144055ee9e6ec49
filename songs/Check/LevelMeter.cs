using Ussr.Dsp.Resampling;
using Ussr.Files;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Check;

/// <summary>Measures a mix's loudness and true peak. Mono counts as it is heard, on both loudspeakers.</summary>
internal sealed class LevelMeter(int sampleRate)
{
    private readonly LoudnessMeter _loudness = new(sampleRate);
    private readonly TruePeakMeter _left = new(), _right = new();

    public static SoundLevel Of(AudioInput audio, Work work)
    {
        using var file = AudioReader.Open(audio);
        var meter = new LevelMeter(file.Format.SampleRate);
        work.Pipeline.Run(0, Read, meter.Add, work.Begin(Stage.Measuring, file.Length, file.Format.SampleRate));
        return meter.Level();

        bool Read(Block block)
        {
            block.MoveTo(file.Position);
            block.MoveTo(block.Start, file.Read(block.Left, block.Right));
            return block.Count > 0;
        }
    }

    public void Add(Block block)
    {
        Range heard = block.Output(delay: default);
        _loudness.Add(block.Left[heard], block.Right[heard]);
        _left.Add(block.Left[heard]);
        _right.Add(block.Right[heard]);
    }

    public SoundLevel Level() => new()
    {
        LoudnessLufs = _loudness.Lufs,
        TruePeakDbtp = 20 * Math.Log10(Math.Max(_left.Peak, _right.Peak)),
    };
}
