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

    /// <summary>
    /// ffmpeg copies private frames into whatever it writes, as text of three times the size, on which FLAC fails.
    /// But of owners that differ only in case it keeps the first, so this frame is copied in the data's place.
    /// </summary>
    private static ReadOnlySpan<byte> Decoy => "ussr\u00001"u8;

    public override bool HasMark() => DataMark.IsIn(Read(_tag).Span);

    public override void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output)
    {
        var layout = new Id3Layout(Read(_tag));
        if (layout.IsDamaged)
            throw new InvalidDataException("its ID3 tag is damaged");
        // Version 2.2 has no private frames, so its content moves to a new tag.
        if (layout.Version < 3)
            layout = new Id3Layout(Id3Tag.Write(layout.Version == 2 ? Id3Tag.ReadFile(File) : tags));

        (int version, List<byte[]> frames) = KeptFrames(layout);
        var said = new AudioTags();
        Id3Tag.Read(Id3Tag.Join(version, frames), said);
        if (!data.IsEmpty)
        {
            frames.Add(Id3Layout.Frame(version, UserTextId, [Id3Text.Latin1, .. DataMark.Bytes, 0, (byte)'1']));
            frames.Add(Id3Layout.Frame(version, PrivateId, Decoy));
            frames.Add([.. Id3Layout.FrameHeader(version, PrivateId, Owner.Length + data.Length), .. Owner]);
        }
        long size = frames.Sum(frame => (long)frame.Length) + data.Length;
        if (size > Id3Layout.MaxBytes)
            throw new InvalidDataException("the data is more than the 256 MB that an MP3 file's tag can hold");

        if (size > 0)
            output.Write(Id3Layout.Header(version, (int)size));
        frames.ForEach(frame => output.Write(frame));
        output.Write(data);
        CopyRest(_tag.Size, output);
        if (Id3Version1.Find(File) is null)
            output.Write(Id3Version1.Write(said));
    }

    protected override IEnumerable<Extent> FindHolder() => [_tag];

    protected override Memory<byte> Unpack(Memory<byte> holder)
    {
        var layout = new Id3Layout(holder);
        Memory<byte> found = layout.Frames.Where(frame => frame.Id == PrivateId).Select(layout.TakeContent)
            .FirstOrDefault(content => content.Span.StartsWith(Owner));
        return found.IsEmpty ? found : found[Owner.Length..];
    }

    /// <summary>The frames that are not ours, as version 3 unless that would lose something.</summary>
    private static (int Version, List<byte[]> Frames) KeptFrames(Id3Layout layout)
    {
        List<Id3Frame> kept = layout.Frames.FindAll(frame => !Id3Frames.IsOurs(layout, frame));
        bool CanTurn(Id3Frame frame) => Id3Version3.Takes(frame.Id, layout.ContentOf(frame).Span);
        return layout.Version == 4 && kept.TrueForAll(CanTurn)
            ? (3, kept.ConvertAll(frame => Id3Version3.Of(frame.Id, layout.ContentOf(frame).Span)))
            : (layout.Version, kept.ConvertAll(frame => frame.Whole.ToArray()));
    }
}
