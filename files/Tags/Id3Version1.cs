using System.Globalization;
using System.Text;
using Ussr.Files.Containers;
using Ussr.Files.Output;

namespace Ussr.Files.Tags;

/// <summary>The old tag at an MP3 file's end. Players that skip a large tag at the start fall back on it.</summary>
internal static class Id3Version1
{
    public const int Bytes = 128;

    private const int TrackAt = 126, GenreAt = 127, NoGenre = 255;

    private static readonly (string Key, Range Place)[] Fields =
        [("TITLE", 3..33), ("ARTIST", 33..63), ("ALBUM", 63..93), ("DATE", 93..97), ("COMMENT", 97..127)];

    /// <summary>Null if the file has none.</summary>
    public static byte[]? Find(Stream file)
    {
        if (file.Length < Bytes)
            return null;
        file.Position = file.Length - Bytes;
        byte[] tag = file.ReadBytes(Bytes);
        return tag.AsSpan().StartsWith("TAG"u8) ? tag : null;
    }

    public static void Read(byte[] tag, AudioTags tags)
    {
        foreach ((string key, Range place) in Fields)
            tags.AddField(key, PlainText.Of(tag.AsSpan(place)));
        if (tag[TrackAt - 1] == 0 && tag[TrackAt] != 0)
            tags.AddField("TRACKNUMBER", tag[TrackAt].ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Empty if there is nothing to say. A comment would be cut too short to be of use.</summary>
    public static byte[] Write(AudioTags tags)
    {
        byte[] tag = new byte[Bytes];
        foreach ((string key, Range place) in Fields.SkipLast(1))
            Fitted(tags.ValueOf(key) ?? "", tag.AsSpan(place).Length).CopyTo(tag.AsSpan(place));
        if (!tag.AsSpan().ContainsAnyExcept((byte)0))
            return [];
        "TAG"u8.CopyTo(tag);
        _ = byte.TryParse(tags.ValueOf("TRACKNUMBER")?.Split('/')[0], CultureInfo.InvariantCulture, out tag[TrackAt]);
        tag[GenreAt] = NoGenre;
        return tag;
    }

    // The tag knows only Latin-1. For other scripts UTF-8 at least leaves a player something to guess from.
    private static byte[] Fitted(string text, int bytes) => Id3Text.IsLatin1(text)
        ? Encoding.Latin1.GetBytes(text[..Math.Min(text.Length, bytes)])
        : Encoding.UTF8.GetBytes(SafeNames.Cut(text, bytes));
}
