namespace Ussr.Files.Codecs;

/// <summary>What any built-in decoder says of a file that turns out not to be of its kind.</summary>
internal static class UnknownFormat
{
    public const string Reason = "it is not WAV, AIFF or FLAC, nor MP3 or Ogg";
}
