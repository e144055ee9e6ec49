using System.Buffers;
using System.Buffers.Text;
using System.Text;
using Ussr.Files.Containers.Ogg;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>Opus and Vorbis hold the data in a comment, in base64.</summary>
internal sealed class OggCarrier : Carrier
{
    private const byte FullPiece = byte.MaxValue;

    private readonly OggPage _page = new(testsCheckSums: true);
    private readonly bool _isOpus;

    private OggCarrier(Stream file, bool isOpus) : base(file) => _isOpus = isOpus;

    public override (string Name, string[] Extensions) Kind =>
        _isOpus ? ("Opus", [".opus", ".ogg", ".oga"]) : ("Vorbis", [".ogg", ".oga"]);

    /// <summary>The size of the packet of tags and data that was last written.</summary>
    public int HeaderBytes { get; private set; }

    /// <summary>The length of "OpusTags" or of its counterpart, which comes before the comments.</summary>
    private int PrefixBytes => _isOpus ? 8 : 7;

    /// <summary>Null if the first stream is of any other codec.</summary>
    public static OggCarrier? TryOpen(Stream file)
    {
        var first = new OggPage(testsCheckSums: true);
        file.Position = 0;
        return !first.ReadNext(file) ? null
            : first.Body.StartsWith("OpusHead"u8) ? new OggCarrier(file, isOpus: true)
            : first.Body.StartsWith("\u0001vorbis"u8) ? new OggCarrier(file, isOpus: false)
            : null;
    }

    public override bool HasMark() => Comments(Read(FindHolder())).HasMark;

    public override void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output)
    {
        Headers headers = FindHeaders();
        if (!headers.EndsWithPage)
            throw new InvalidDataException("its audio starts in the same Ogg page as its headers");
        Memory<byte> old = Read(headers.Packets[0]);
        byte[] dataComment = Encoding.ASCII.GetBytes($"{DataMark.DataKey}={Convert.ToBase64String(data)}");
        byte[] comments = data.IsEmpty
            ? Comments(old).With(VorbisComments.WithCovers(tags))
            : Comments(old).Marked([.. VorbisComments.WithCovers(tags), dataComment]);
        HeaderBytes = PrefixBytes + comments.Length;

        var writer = new OggWriter(output, headers.Serial, firstNumber: 1);
        Copy(new Extent(0, headers.Start), output);
        writer.WriteHeader([.. old.Span[..PrefixBytes], .. comments]);
        foreach (List<Extent> packet in headers.Packets.Skip(1))
            writer.WriteHeader(Read(packet).Span);
        File.Position = headers.End;
        while (_page.ReadNext(File))
            writer.Copy(_page);
    }

    protected override IEnumerable<Extent> FindHolder() => FindHeaders().Packets[0];

    protected override Memory<byte> Unpack(Memory<byte> holder)
    {
        Memory<byte> text = Comments(holder).ValueOf(DataMark.DataKey);
        // Text that was cut short still gives its start, so that the loss is named for what it is.
        OperationStatus status = Base64.DecodeFromUtf8InPlace(text.Span[..(text.Length / 4 * 4)], out int count);
        return status == OperationStatus.Done
            ? text[..count]
            : throw new InvalidDataException("its embedded data is damaged");
    }

    private CommentList Comments(Memory<byte> packet) => new(packet[Math.Min(PrefixBytes, packet.Length)..]);

    /// <summary>
    /// Finds the comments and, for Vorbis, the code books. The first page has the packet before them.
    /// </summary>
    private Headers FindHeaders()
    {
        int wanted = _isOpus ? 1 : 2;
        File.Position = 0;
        _page.ReadNext(File);
        (uint serial, long start) = (_page.Serial, File.Position);
        List<List<Extent>> packets = [[]];
        for (uint number = 1; _page.ReadNext(File) && _page.Serial == serial && _page.Number == number; number++)
        {
            long from = File.Position - _page.Body.Length, to = from;
            for (int i = 0; i < _page.Pieces.Length; i++)
            {
                to += _page.Pieces[i];
                if (_page.Pieces[i] == FullPiece)
                    continue;
                packets[^1].Add(new Extent(from, to - from));
                if (packets.Count == wanted)
                    return new Headers(serial, start, File.Position, packets, i == _page.Pieces.Length - 1);
                packets.Add([]);
                from = to;
            }
            packets[^1].Add(new Extent(from, to - from));
        }
        throw new InvalidDataException("its headers are damaged or cut short, or it has several Ogg streams");
    }

    private sealed record Headers(uint Serial, long Start, long End, List<List<Extent>> Packets, bool EndsWithPage);
}
