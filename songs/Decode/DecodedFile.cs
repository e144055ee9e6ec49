using Ussr.Files;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>A remix or an object on its way to disk: dithered at 16 bits, and watched for clipping.</summary>
internal sealed class DecodedFile(string path, AudioWriter writer)
{
    private readonly Dither _dither = new();

    public string Path => path;

    public double Peak { get; private set; }

    public void Write(Span<double> left, Span<double> right)
    {
        Peak = Math.Max(Peak, Levels.Peak(left, right));
        if (writer.Format.Bits == 16)
        {
            _dither.Apply(left);
            _dither.Apply(right);
        }
        writer.Write(left, right);
    }

    public AudioFile Finish()
    {
        writer.Finish();
        return new AudioFile { Path = path, Format = writer.Format, Length = writer.Length };
    }

    public Remark? Clipping(Trouble trouble)
    {
        string fate = writer.Format.IsFloat ? "will clip when it is played or converted" : "is clipped";
        return Peak > 1
            ? new($"{path}: it peaks {20 * Math.Log10(Peak):0.00} dB over full scale, and {fate}.", trouble)
            : null;
    }
}
