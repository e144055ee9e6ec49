using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Output;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Export;

/// <summary>One file of a <see cref="LossyBatch"/>.</summary>
/// <param name="Plain">What was decoded.</param>
/// <param name="PlainPath">Where that waits for the coder.</param>
/// <param name="Coded">Where the coder puts it, and what the user will know it as.</param>
internal sealed record LossyTrack(DecodedFile Plain, string PlainPath, AudioInput Coded);

/// <summary>Lossy files in a temporary folder, coded at one gain, at which none of them clips when played.</summary>
internal sealed class LossyBatch(LossyCodec codec, AudioFormat format, Work work) : IDisposable
{
    /// <summary>
    /// A coder's overshoot changes by chance with the gain. So each new try goes this much further than the last
    /// did past what seems enough, and the tries come to an end.
    /// </summary>
    private const double MarginStepDb = 0.05;

    private const int MostTries = 12;

    private readonly ScratchSpace _scratch = new();
    private readonly int _sampleRate = codec.SampleRateFor(format.SampleRate);

    public IReadOnlyList<LossyTrack> Tracks { get; private set; } = [];

    public void Decode(IReadOnlyList<string> labels, Action<DecodedFile[]> decode)
    {
        List<FileStream> streams = [];
        try
        {
            streams.AddRange(labels.Select((_, index) => File.Create(_scratch[$"{index}.wav"])));
            DecodedFile[] files = [.. streams.Select(stream => new DecodedFile(AudioWriter.Wav(stream, format)))];
            decode(files);
            Array.ForEach(files, file => file.Finish());
            Tracks =
            [
                .. files.Select((file, index) =>
                    new LossyTrack(file, streams[index].Name, new AudioInput(_scratch[$"{index}"], labels[index]))),
            ];
        }
        finally
        {
            streams.ForEach(stream => stream.Dispose());
        }
    }

    /// <summary>Returns the gain. The loudest goes first, since it is the likeliest to call for a new try.</summary>
    public double Code(IEnumerable<LossyTrack> tracks)
    {
        LossyTrack[] loudestFirst = [.. tracks.OrderByDescending(track => track.Plain.Peak)];
        double gainDb = DecodedFile.FittingDb(loudestFirst[0].Plain.Peak);
        for (int tries = 1; tries <= MostTries; tries++)
        {
            double peak = loudestFirst.Select(track => CodedPeak(track, gainDb)).FirstOrDefault(each => each > 1);
            if (peak == 0)
                return gainDb;
            gainDb = Math.Round(gainDb + DecodedFile.FittingDb(peak) - tries * MarginStepDb, 2);
        }
        throw new InputException($"{loudestFirst[0].Coded}: what ffmpeg writes clips, however far it is turned down.");
    }

    public AudioFile Described(LossyTrack track) => new()
    {
        Path = track.Coded.Label,
        Format = format with { SampleRate = _sampleRate },
        Codec = codec.Name,
        Length = (long)Math.Round((double)track.Plain.Length * _sampleRate / format.SampleRate),
    };

    public void Dispose() => _scratch.Dispose();

    private double CodedPeak(LossyTrack track, double gainDb)
    {
        Action<Block> show = work.Begin(Stage.Mixing, Described(track).Length, _sampleRate);
        codec.Convert(track.PlainPath, track.Coded, gainDb, _sampleRate, work.Cancellation);
        using var reader = AudioReader.Open(track.Coded);
        double peak = 0;
        var block = new Block(busCount: 0);
        for (block.MoveTo(0); reader.ReadPadded(block.Left, block.Right) > 0; block.MoveTo(block.End))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            peak = Math.Max(peak, block.Peak);
            show(block);
        }
        return peak;
    }
}
