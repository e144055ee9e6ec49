using System.Globalization;

namespace Ussr.Files.Tags;

/// <summary>The tags of something that was made from a song, such as one of its objects or a remix.</summary>
public static class ExportTags
{
    // These name the one recording or measure its samples, and would be untrue of any other.
    private static readonly string[] KeyStartsLeftOut =
    [
        "ISRC", "UMID", "ORIGINATOR_REFERENCE", "CUESHEET", "TITLESORT", "ACOUSTID", "MUSICBRAINZ_TRACKID",
        "MUSICBRAINZ_RELEASETRACKID", "MUSICBRAINZ TRACK ID", "MUSICBRAINZ RELEASE TRACK ID",
        "REPLAYGAIN", "R128_", "MP3GAIN", "ITUN", "ENCODER",
    ];

    /// <summary>Whole chunks are left behind, since they hold such facts too.</summary>
    /// <param name="song">The song's tags.</param>
    /// <param name="mark">What it is. This follows the title, in brackets.</param>
    /// <param name="keepsTimeStamp">Whether its samples lie where the song's do.</param>
    public static AudioTags Of(AudioTags song, string mark, bool keepsTimeStamp)
    {
        var tags = new AudioTags();
        foreach ((string key, string value) in song.Fields)
        {
            bool Is(string other) => key.Equals(other, StringComparison.OrdinalIgnoreCase);
            bool isLeftOut = KeyStartsLeftOut.Any(start => key.StartsWith(start, StringComparison.OrdinalIgnoreCase));
            if (!isLeftOut && (keepsTimeStamp || !Is(AudioTags.TimeStampKey)))
                tags.AddField(key, Is("TITLE") ? $"{value} ({mark})" : value);
        }
        foreach (Cover cover in song.Covers)
            tags.AddCover(cover);
        return tags;
    }

    /// <summary>The same, with a time stamp in samples in place of the song's.</summary>
    public static AudioTags Stamped(AudioTags song, string mark, long timeStamp)
    {
        AudioTags tags = Of(song, mark, keepsTimeStamp: false);
        tags.AddField(AudioTags.TimeStampKey, timeStamp.ToString(CultureInfo.InvariantCulture));
        return tags;
    }
}
