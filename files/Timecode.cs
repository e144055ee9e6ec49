using System.Globalization;

namespace Ussr.Files;

/// <summary>Times as a DAW's ruler shows them.</summary>
public static class Timecode
{
    /// <summary>Minutes, seconds and hundredths, such as "3:07.25".</summary>
    public static string Of(long samples, int sampleRate)
    {
        long hundredths = (long)Math.Round(100.0 * samples / sampleRate);
        return string.Create(
            CultureInfo.InvariantCulture, $"{hundredths / 6000}:{hundredths / 100 % 60:00}.{hundredths % 100:00}");
    }

    /// <summary>Minutes and whole seconds, such as "3:07".</summary>
    public static string OfSeconds(double seconds) =>
        string.Create(CultureInfo.InvariantCulture, $"{(long)seconds / 60}:{(long)seconds % 60:00}");
}
