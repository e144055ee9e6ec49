using System.Text;

namespace Ussr.Files.Containers.Mp4;

/// <summary>Where a box lies in an MP4 file (ISO/IEC 14496-12, section 4.2).</summary>
/// <param name="Id">Its kind.</param>
/// <param name="HeaderStart">Where its header starts.</param>
/// <param name="Start">Where its content does.</param>
/// <param name="End">Where it ends, or its parent if that is sooner.</param>
internal sealed record Box(string Id, long HeaderStart, long Start, long End)
{
    public const int HeaderBytes = 8, HasLongSize = 1;
    private const int MaxBoxes = 1 << 16;

    /// <summary>The boxes that make up a stream, as far as they make sense.</summary>
    public static List<Box> List(Stream stream) => new Box("", 0, 0, stream.Length).Children(stream);

    /// <summary>A box with its header.</summary>
    public static byte[] Serialise(string id, ReadOnlySpan<byte> content)
    {
        using var box = new MemoryStream();
        box.WriteUnsigned(HeaderBytes + content.Length, 4, bigEndian: true);
        box.Write([.. Encoding.Latin1.GetBytes(id), .. content]);
        return box.ToArray();
    }

    /// <summary>The boxes that a path of kinds leads to from this one.</summary>
    public IEnumerable<Box> Find(Stream stream, params string[] path) => path.Aggregate(
        (IEnumerable<Box>)[this],
        (boxes, id) => boxes.SelectMany(box => box.Children(stream)).Where(box => box.Id == id));

    public List<Box> Children(Stream stream)
    {
        const int RunsToTheEnd = 0;
        List<Box> boxes = [];
        for (long start = Start; End - start >= HeaderBytes && boxes.Count < MaxBoxes;)
        {
            stream.Position = start;
            long size = (long)stream.ReadUnsigned(4, bigEndian: true), room = End - start;
            string id = stream.ReadId();
            if (size == HasLongSize && room >= 2 * HeaderBytes)
                size = (long)stream.ReadUnsigned(8, bigEndian: true);
            size = size == RunsToTheEnd ? room : Math.Min(size, room);
            if (size < stream.Position - start)
                break;
            boxes.Add(new Box(id, start, stream.Position, start + size));
            start += size;
        }
        return boxes;
    }
}
