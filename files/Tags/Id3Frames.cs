using System.Text;

namespace Ussr.Files.Tags;

/// <summary>The ID3 frames that other formats have a place for: text, comments, lyrics and pictures.</summary>
internal static class Id3Frames
{
    private const string UserText = "TXXX", Comment = "COMM", Lyrics = "USLT", Picture = "APIC";
    private const int LanguageBytes = 3, MostValues = 16;

    public static void Read(string id, ReadOnlySpan<byte> frame, AudioTags tags)
    {
        if (frame.Length < 2)
            return;
        byte coding = frame[0];
        frame = frame[1..];
        string? key = FieldNames.Find(names => names.Id3 == id || names.OldId3 == id)?.Key;
        if (id is Picture or "PIC")
        {
            tags.AddCover(ReadCover(frame, coding, statesType: id == Picture));
            return;
        }
        if (id is UserText or "TXX")
        {
            key = Id3Text.Next(ref frame, coding);
        }
        else if (key is not null && id[0] != 'T')
        {
            frame = frame[Math.Min(LanguageBytes, frame.Length)..];
            // iTunes keeps its notes on the coding in comments with descriptions of this kind.
            if (Id3Text.Next(ref frame, coding).StartsWith("iTun", StringComparison.Ordinal))
                return;
        }
        for (int values = 0; key is not null && !frame.IsEmpty && values < MostValues; values++)
            tags.AddField(key, Id3Text.Next(ref frame, coding));
    }

    /// <summary>The frames as version 4 has them.</summary>
    public static IEnumerable<(string Id, byte[] Content)> Of(AudioTags tags)
    {
        foreach (IGrouping<string, string> field in tags.ByKey)
        {
            string id = tags.NamesOf(field.Key)?.Id3 ?? UserText;
            string text = id switch
            {
                UserText => string.Join('\0', field.Prepend(field.Key)),
                Comment or Lyrics => "XXX\0" + string.Join('\n', field),
                _ => string.Join('\0', field),
            };
            yield return (id, [Id3Text.Utf8, .. Encoding.UTF8.GetBytes(text)]);
        }
        foreach (Cover cover in tags.Covers)
        {
            byte[] type = Encoding.Latin1.GetBytes(cover.MediaType), words = Encoding.UTF8.GetBytes(cover.Description);
            yield return (Picture, [Id3Text.Utf8, .. type, 0, (byte)cover.Kind, .. words, 0, .. cover.Image]);
        }
    }

    /// <summary>Whether a frame is embedded data or its mark, or a converter's copy of either.</summary>
    public static bool IsOurs(Id3Layout layout, Id3Frame frame)
    {
        if (frame.Id is not ("PRIV" or UserText))
            return false;
        ReadOnlySpan<byte> content = layout.ContentOf(frame).Span;
        return frame.Id == UserText
            ? DataMark.IsIn(content) || DataMark.Owns(Id3Text.First(content))
            : Id3Text.Next(ref content, Id3Text.Latin1).Equals(DataMark.Owner, StringComparison.OrdinalIgnoreCase);
    }

    private static Cover? ReadCover(ReadOnlySpan<byte> frame, byte coding, bool statesType)
    {
        string type = statesType ? Id3Text.Next(ref frame, Id3Text.Latin1) : "";
        frame = frame[Math.Min(statesType ? 0 : 3, frame.Length)..];
        if (frame.IsEmpty)
            return null;
        int kind = frame[0];
        frame = frame[1..];
        string description = Id3Text.Next(ref frame, coding);
        return new Cover(kind, type.Contains('/') ? type : Cover.TypeOf(frame), description, frame.ToArray());
    }
}
