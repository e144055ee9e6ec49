using System.Globalization;
using System.Text.RegularExpressions;

namespace Ussr.Dsp.Tests;

/// <summary>ffmpeg's loudness meter, as a second opinion.</summary>
internal static partial class Ebur128
{
    /// <summary>ffmpeg gives a peak to three decimals, so it is shown the clip this much louder.</summary>
    private const int Magnification = 100;

    public static double TruePeakDb(AudioClip clip)
    {
        using var scratch = new ScratchFolder();
        clip.Padded(1000, clip.SampleRate / 5).Write(scratch["clip.wav"]);
        string meter = $"volume={Magnification}:precision=double,ebur128=peak=true:metadata=1,ametadata=print:file=-";
        string readings = Command.Run(
            Checkout.Tool("ffmpeg", "ffmpeg"), "-nostdin", "-i", scratch["clip.wav"], "-af", meter, "-f", "null", "-")
            .Succeeded().Output;
        return 20 * Math.Log10(Reading().Matches(readings)
            .Max(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)) / Magnification);
    }

    [GeneratedRegex(@"true_peaks_ch\d=([\d.]+)")]
    private static partial Regex Reading();
}
