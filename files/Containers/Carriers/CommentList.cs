using System.Buffers.Binary;
using System.Text;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>
/// A list of Vorbis comments, taken apart without being decoded, so that each can be copied as it is.
/// </summary>
internal sealed class CommentList
{
    private const int MaxComments = 1 << 16;

    private readonly Memory<byte> _vendor, _after;
    private readonly List<Memory<byte>> _comments = [];

    public CommentList(Memory<byte> block)
    {
        _vendor = Next(ref block, Count(ref block));
        uint count = Count(ref block);
        if (count > MaxComments)
            throw Damaged();
        while (_comments.Count < count)
            _comments.Add(Next(ref block, Count(ref block)));
        _after = block;
    }

    public bool HasMark => _comments.Exists(comment => DataMark.IsIn(comment.Span));

    /// <summary>The value of the first comment with a key. Empty if there is none.</summary>
    public Memory<byte> ValueOf(string key) =>
        _comments.Find(comment => HasKey(comment.Span, key)) is { IsEmpty: false } found
            ? found[(key.Length + 1)..]
            : default;

    /// <summary>The list with the mark and more comments, and without any mark or data that it had.</summary>
    public byte[] Marked(params IEnumerable<byte[]> added) =>
        With([Encoding.ASCII.GetBytes($"{DataMark.Key}=1"), .. added]);

    /// <summary>The same without the mark.</summary>
    public byte[] With(IEnumerable<byte[]> added)
    {
        Memory<byte>[] comments =
            [.. _comments.Where(old => !DataMark.OwnKeys.Any(key => HasKey(old.Span, key))), .. added];
        using var block = new MemoryStream();
        WriteText(block, _vendor.Span);
        block.WriteUnsigned(comments.Length, 4);
        foreach (Memory<byte> comment in comments)
            WriteText(block, comment.Span);
        block.Write(_after.Span);
        return block.ToArray();
    }

    private static bool HasKey(ReadOnlySpan<byte> comment, string key) =>
        comment.Length > key.Length && comment[key.Length] == '=' && Ascii.EqualsIgnoreCase(comment[..key.Length], key);

    private static void WriteText(Stream block, ReadOnlySpan<byte> text)
    {
        block.WriteUnsigned(text.Length, 4);
        block.Write(text);
    }

    private static uint Count(ref Memory<byte> block) =>
        BinaryPrimitives.ReadUInt32LittleEndian(Next(ref block, 4).Span);

    private static Memory<byte> Next(ref Memory<byte> block, uint size)
    {
        Memory<byte> next = size <= block.Length ? block[..(int)size] : throw Damaged();
        block = block[next.Length..];
        return next;
    }

    private static InvalidDataException Damaged() => new("its tags are damaged or cut short");
}
