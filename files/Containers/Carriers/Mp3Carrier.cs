using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>MP3 holds the data in a private frame of its ID3 tag.</summary>
internal sealed class Mp3Carrier : Carrier
{
    private const string PrivateId = "PRIV", UserTextId = "TXXX";

    private readonly Extent _tag;

    public Mp3Carrier(Stream file) : base(file)
    {
        ReadOnlySpan<byte> header = Read(new Extent(0, Id3Layout.HeaderBytes)).Span;
        _tag = new Extent(0, header.StartsWith("ID3"u8) ? Math.Min(Id3Tag.Length(header), file.Length) : 0);
    }

    public override (string Name, string[] Extensions) Kind => ("MP3", [".mp3"]);

    private static ReadOnlySpan<byte> Owner => "USSR\0"u8;

    public override bool HasMark() => DataMark.IsIn(Read(_tag).Span);

    public override void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output)
    {
        var layout = new Id3Layout(Read(_tag));
        if (layout.IsDamaged)
            throw new InvalidDataException("its ID3 tag is damaged");
        // Version 2.2 has no private frames, so its content moves to a new tag.
        if (layout.Version < 3)
            layout = new Id3Layout(Id3Tag.Write(layout.Version == 2 ? Id3Tag.ReadFile(File) : tags));

        const byte Latin1 = 0;
        byte[] mark = [Latin1, .. DataMark.Bytes, 0, (byte)'1'];
        using var frames = new MemoryStream();
        foreach (Id3Frame frame in layout.Frames.Where(frame => !IsOurs(layout, frame)))
            frames.Write(frame.Whole.Span);
        frames.Write([.. Id3Layout.FrameHeader(layout.Version, UserTextId, mark.Length), .. mark]);
        frames.Write([.. Id3Layout.FrameHeader(layout.Version, PrivateId, Owner.Length + data.Length), .. Owner]);
        if (frames.Length + data.Length > Id3Layout.MaxBytes)
            throw new InvalidDataException("the data is more than the 256 MB that an MP3 file's tag can hold");

        output.Write(Id3Layout.Header(layout.Version, (int)frames.Length + data.Length));
        frames.WriteTo(output);
        output.Write(data);
        CopyRest(_tag.Size, output);
    }

    protected override IEnumerable<Extent> FindHolder() => [_tag];

    protected override Memory<byte> Unpack(Memory<byte> holder)
    {
        var layout = new Id3Layout(holder);
        Memory<byte> found = layout.Frames.Where(frame => frame.Id == PrivateId).Select(layout.TakeContent)
            .FirstOrDefault(content => content.Span.StartsWith(Owner));
        return found.IsEmpty ? found : found[Owner.Length..];
    }

    private static bool IsOurs(Id3Layout layout, Id3Frame frame) => frame.Id switch
    {
        PrivateId => layout.TakeContent(frame with { Whole = frame.Whole.ToArray() }).Span.StartsWith(Owner),
        UserTextId => DataMark.IsIn(frame.Whole.Span),
        _ => false,
    };
}
