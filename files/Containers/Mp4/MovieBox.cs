using System.Buffers.Binary;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Mp4;

/// <summary>Edits an MP4 file's index, the "moov" box, in memory.</summary>
internal static class MovieBox
{
    private static readonly byte[] EmptyMeta =
        [0, 0, 0, 0, .. Box.Serialise("hdlr", [.. new byte[8], .. "mdirappl"u8, .. new byte[9]])];

    /// <summary>The box with more tags and user data, and perhaps the mark of embedded data as a keyword.</summary>
    public static byte[] Tagged(byte[] content, AudioTags tags, bool isMarked, byte[] moreUserData)
    {
        byte[] EditItems(byte[] old)
        {
            byte[] items = [.. old, .. Mp4Tags.Items(tags).SelectMany(item => item)];
            return isMarked ? Edit(items, Mp4Tags.KeywordsId, MarkedKeywords) : items;
        }

        byte[] EditUserData(byte[] old) =>
            [.. Edit(old, "meta", meta => EditMeta(meta.Length == 0 ? EmptyMeta : meta, EditItems)), .. moreUserData];
        return Box.Serialise("moov", Edit(content, "udta", EditUserData));
    }

    /// <summary>Points every track at where its audio has moved to.</summary>
    public static void Relocate(byte[] movie, Func<long, long> moved)
    {
        const int EntriesStart = 8;
        using var stream = new MemoryStream(movie);
        foreach (Box table in Box.List(stream)[0].Find(stream, "trak", "mdia", "minf", "stbl")
            .SelectMany(box => box.Children(stream)).Where(box => box.Id is "stco" or "co64"))
        {
            int width = table.Id == "stco" ? 4 : 8;
            for (long entry = table.Start + EntriesStart; entry + width <= table.End; entry += width)
            {
                stream.Position = entry;
                long offset = moved((long)stream.ReadUnsigned(width, bigEndian: true));
                if (width == 4 && offset > uint.MaxValue)
                    throw new InvalidDataException("it is too near 4 GB to be added to");
                stream.Position = entry;
                stream.WriteUnsigned(offset, width, bigEndian: true);
            }
        }
    }

    private static byte[] MarkedKeywords(byte[] item)
    {
        // Of several values the first takes the mark.
        int end = item.Length < Mp4Tags.ValueStart ? 0 : BinaryPrimitives.ReadInt32BigEndian(item);
        bool isSound = end >= Mp4Tags.ValueStart && end <= item.Length;
        byte[] keywords = DataMark.AddedTo(isSound ? item.AsSpan(Mp4Tags.ValueStart..end) : []);
        return [.. Mp4Tags.Text(keywords), .. isSound ? item[end..] : []];
    }

    private static byte[] EditMeta(byte[] meta, Func<byte[], byte[]> editItems)
    {
        // QuickTime leaves out the version and flags that come first in ISO's files.
        int start = meta is [0, 0, 0, 0, ..] ? 4 : 0;
        return [.. meta[..start], .. Edit(meta[start..], "ilst", editItems)];
    }

    /// <summary>
    /// Changes the content of the first box of a kind among some, and adds that box if there is none.
    /// </summary>
    private static byte[] Edit(byte[] boxes, string id, Func<byte[], byte[]> edit)
    {
        using var stream = new MemoryStream(boxes);
        List<Box> all = Box.List(stream);
        long end = all.Count > 0 ? all[^1].End : 0;
        Box box = all.Find(box => box.Id == id) ?? new Box(id, end, end, end);
        return
        [
            .. boxes[..(int)box.HeaderStart], .. Box.Serialise(id, edit(boxes[(int)box.Start..(int)box.End])),
            .. boxes[(int)box.End..],
        ];
    }
}
