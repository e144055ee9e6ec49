using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Containers.Pcm;
using Ussr.Files.Tags;

namespace Ussr.Fuzz;

/// <summary>Reads an audio file to its end, then writes its tags to both kinds of file and reads those back.</summary>
public abstract class AudioTarget : FuzzTarget
{
    private readonly double[] _left = new double[1000], _right = new double[1000];

    protected static double[] Tone(int length, double step) =>
        [.. Enumerable.Range(0, length).Select(i => 0.5 * Math.Sin(step * i))];

    private protected static AudioTags SomeTags()
    {
        var tags = new AudioTags();
        tags.AddField("TITLE", "Песня");
        tags.AddField("MOOD", "calm");
        tags.AddField("COMMENT", "first take");
        tags.AddCover(new Cover(Cover.Front, "image/jpeg", "front", [0xFF, 0xD8, 0xFF, 0]));
        tags.WavChunks.AddRange([.. ChunkTags.ForWav(tags), ("bext", new byte[346])]);
        return tags;
    }

    protected static byte[] Written(Func<Stream, AudioWriter> start, double[] left, double[] right)
    {
        using var stream = new MemoryStream();
        AudioWriter writer = start(stream);
        writer.Write(left, right);
        writer.Finish();
        return stream.ToArray();
    }

    private protected virtual ISampleSource Open(Stream stream) => AudioFormats.Recognise(stream);

    protected override void Run(byte[] input)
    {
        AudioTags? tags = null;
        try
        {
            using ISampleSource source = Open(new MemoryStream(input));
            tags = source.ReadTags();
            ReadSamples(source);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // A refusal with a cause is what damage should get.
        }
        if (tags is null || tags.Fields.Count + tags.Covers.Count + tags.WavChunks.Count + tags.FlacBlocks.Count == 0)
            return;
        var format = AudioFormat.Stereo(44_100, 16);
        RequireOneSample(Written(stream => AudioWriter.Wav(stream, format, tags), [0.5], [0.5]));
        RequireOneSample(Written(stream => AudioWriter.Flac(stream, format, tags), [0.5], [0.5]));
    }

    private void ReadSamples(ISampleSource source)
    {
        long total = 0;
        for (int count; (count = Read(source)) > 0; total += count)
        {
            for (int i = 0; i < count && !source.Format.IsFloat; i++)
                Require(Math.Abs(_left[i]) <= 1, "An integer sample passed full scale.");
            // A few bytes of FLAC can rightly hold minutes of silence.
            if (total > 200_000)
                return;
        }
        Require(total == (source.Length ?? total), "The samples read are not those promised.");
    }

    private int Read(ISampleSource source) =>
        source.Format.Channels > 2 ? source.ReadInterleaved(_left) : source.Read(_left, _right);

    private void RequireOneSample(byte[] file)
    {
        using ISampleSource source = AudioFormats.Recognise(new MemoryStream(file));
        Require(source.Read(_left, _right) == 1 && _left[0] == 0.5, "Carried tags spoilt the file.");
    }
}
