using Ussr.Files.Codecs.Flac;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>FLAC holds the data in application blocks, as many as it takes.</summary>
internal sealed class FlacCarrier : Carrier
{
    private const int IdBytes = 4, MostBytesInBlock = (1 << 24) - 1 - IdBytes;

    private readonly List<FlacBlock> _blocks;
    private readonly long _blocksStart, _framesStart;

    /// <param name="file">The file.</param>
    /// <param name="start">Where "fLaC" stands.</param>
    public FlacCarrier(Stream file, long start) : base(file)
    {
        _blocksStart = file.Position = start + 4;
        _blocks = FlacBlock.List(file);
        _framesStart = file.Position;
    }

    public override (string Name, string[] Extensions) Kind => ("FLAC", [".flac"]);

    private static ReadOnlySpan<byte> Id => "USSR"u8;

    public override bool HasMark() =>
        DataMark.IsIn(Read(_blocks.Where(block => block.Type == FlacTags.Comments).Select(ExtentOf)).Span);

    public override void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output)
    {
        List<(int Type, byte[] Content)> blocks = [.. _blocks.Where(block => !HoldsData(block))
            .Select(block => (block.Type, Read(ExtentOf(block)).ToArray()))];
        if (!blocks.Exists(block => block.Type == FlacTags.Comments))
            blocks.Add((FlacTags.Comments, VorbisComments.Write(tags)));
        int comments = blocks.FindIndex(block => block.Type == FlacTags.Comments);
        blocks[comments] = (FlacTags.Comments, new CommentList(blocks[comments].Content).Marked());
        if (blocks[comments].Content.Length > MostBytesInBlock)
            throw new InvalidDataException("its tags are too large to be added to");
        for (int start = 0; start < data.Length; start += MostBytesInBlock)
        {
            ReadOnlySpan<byte> piece = data.Slice(start, Math.Min(MostBytesInBlock, data.Length - start));
            blocks.Add((FlacTags.Application, [.. Id, .. piece]));
        }
        Copy(new Extent(0, _blocksStart), output);
        FlacBlock.Write(output, blocks);
        CopyRest(_framesStart, output);
    }

    protected override IEnumerable<Extent> FindHolder() =>
        _blocks.Where(HoldsData).Select(block => new Extent(block.Start + IdBytes, block.Size - IdBytes));

    private static Extent ExtentOf(FlacBlock block) => new(block.Start, block.Size);

    private bool HoldsData(FlacBlock block) => block is { Type: FlacTags.Application, Size: >= IdBytes }
        && Read(new Extent(block.Start, IdBytes)).Span.SequenceEqual(Id);
}
