using Ussr.Files.Containers.Mp4;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>MP4 holds the data in a box of its own at the end, where it does not delay streaming.</summary>
internal sealed class Mp4Carrier(Stream file) : Carrier(file)
{
    private static readonly byte[] Id = Convert.FromHexString("5553535273694465A361722D64617461");

    private readonly List<Box> _boxes = Box.List(file);

    public override (string Name, string[] Extensions) Kind => ("MP4", [".m4a", ".mp4", ".m4b"]);

    /// <summary>Whole boxes to be written after the tags.</summary>
    public byte[] UserData { get; init; } = [];

    private Box Movie => _boxes.Find(box => box.Id == "moov")
        ?? throw new InvalidDataException("it has no 'moov' box, so it is damaged or cut short");

    public override bool HasMark() => DataMark.IsIn(Read(Movie.Find(File, "udta").Select(ContentOf)).Span);

    public override void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output)
    {
        if (_boxes.Count == 0 || File.Length - _boxes[^1].End >= Box.HeaderBytes)
            throw new InvalidDataException("its boxes are damaged");
        Box[] kept = [.. _boxes.Where(box => !HoldsData(box))];
        // Fragments may point into the file in many ways, so nothing before them may change its size.
        bool isInFragments = Array.Exists(kept, box => box.Id == "moof");
        byte[]? movie = isInFragments ? null : EditedMovie(kept, tags, !data.IsEmpty);
        foreach (Box box in kept)
        {
            if (movie is not null && box == Movie)
                output.Write(movie);
            else
                CopyBox(box, output);
        }
        if (data.IsEmpty)
            return;
        output.WriteUnsigned(Box.HeaderBytes + Id.Length + data.Length, 4, bigEndian: true);
        output.Write([.. "uuid"u8, .. Id]);
        output.Write(data);
    }

    protected override IEnumerable<Extent> FindHolder() => _boxes.Where(HoldsData).Take(1)
        .Select(box => ContentOf(box with { Start = box.Start + Id.Length }));

    private static Extent ContentOf(Box box) => new(box.Start, box.End - box.Start);

    private bool HoldsData(Box box) => box.Id == "uuid" && box.End - box.Start >= Id.Length
        && Read(new Extent(box.Start, Id.Length)).Span.SequenceEqual(Id);

    private byte[] EditedMovie(Box[] kept, AudioTags tags, bool isMarked)
    {
        byte[] movie = MovieBox.Tagged(Read(ContentOf(Movie)).ToArray(), tags, isMarked, UserData);
        long[] oldStarts = [.. kept.Select(box => box.HeaderStart)], shifts = new long[kept.Length];
        long position = 0;
        foreach ((int index, Box box) in kept.Index())
        {
            shifts[index] = position - box.HeaderStart;
            position += box == Movie ? movie.Length : box.End - box.HeaderStart;
        }
        MovieBox.Relocate(movie, offset =>
        {
            int found = Array.BinarySearch(oldStarts, offset);
            return offset + shifts[Math.Max(found >= 0 ? found : ~found - 1, 0)];
        });
        return movie;
    }

    /// <summary>The size is written anew, since the last box may have said only that it runs to the end.</summary>
    private void CopyBox(Box box, Stream output)
    {
        long size = box.End - box.HeaderStart;
        bool isLong = box.Start - box.HeaderStart > Box.HeaderBytes;
        if (!isLong && size > uint.MaxValue)
            throw new InvalidDataException("it is too large to be added to");
        output.WriteUnsigned(isLong ? Box.HasLongSize : size, 4, bigEndian: true);
        output.WriteId(box.Id);
        if (isLong)
            output.WriteUnsigned(size, 8, bigEndian: true);
        Copy(ContentOf(box), output);
    }
}
