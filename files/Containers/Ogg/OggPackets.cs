using System.Buffers;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Ogg;

/// <summary>A packet of an Ogg stream.</summary>
/// <param name="Bytes">Its content.</param>
/// <param name="Granule">The samples up to its end, if it is the last to end in its page.</param>
/// <param name="End">The samples in the whole stream, if it is in the last page.</param>
internal sealed record OggPacket(byte[] Bytes, long? Granule, long? End);

/// <summary>Joins an Ogg file's pages into packets. It takes files of one stream, as audio files are.</summary>
internal sealed class OggPackets
{
    /// <summary>Room for tags in base64. The rest of a longer packet is dropped.</summary>
    private const int MaxPacketBytes = 2 * AudioTags.MaxBytes;

    private readonly Stream _stream;
    private readonly OggPage _page;
    private readonly uint _serial;
    private readonly ArrayBufferWriter<byte> _packet = new();
    private readonly Queue<OggPacket> _ready = [];
    private uint _nextNumber;
    private bool _hasEnded;

    /// <param name="stream">The file, at its first page.</param>
    /// <param name="testsCheckSums">False lets a fuzzer reach what lies behind them.</param>
    public OggPackets(Stream stream, bool testsCheckSums = true)
    {
        _stream = stream;
        _page = new OggPage(testsCheckSums);
        long start = stream.Position;
        if (!_page.ReadNext(stream) || !_page.IsFirst)
            throw new InvalidDataException("it is Ogg, but its first page is damaged");
        _serial = _page.Serial;
        _nextNumber = _page.Number;

        // A stream beside this one shows in the second page, and one after it in the last.
        bool isAlone = !_page.ReadNext(stream) || _page.Serial == _serial;
        stream.Position = Math.Max(start, stream.Length - 2 * OggPage.MaxBytes);
        while (isAlone && _page.ReadNext(stream))
            isAlone = _page.Serial == _serial;
        if (!isAlone)
            throw new NotSupportedException("it is Ogg with several streams in it");
        stream.Position = start;
    }

    /// <summary>Whether pages were lost, or the last is missing.</summary>
    public bool MetDamage { get; private set; }

    public OggPacket? Peek()
    {
        while (_ready.Count == 0 && !_hasEnded)
            ReadPage();
        return _ready.Count > 0 ? _ready.Peek() : null;
    }

    public OggPacket? Next() => Peek() is null ? null : _ready.Dequeue();

    /// <summary>The next packet's content, which the file must have.</summary>
    public byte[] NextHeader() => Next() is { } packet && !MetDamage
        ? packet.Bytes
        : throw new InvalidDataException("its headers are damaged or cut short");

    private void ReadPage()
    {
        if (!_page.ReadNext(_stream))
        {
            MetDamage = _hasEnded = true;
            return;
        }
        if (_page.Serial != _serial)
            return;
        bool isAfterLoss = _page.Number != _nextNumber;
        MetDamage |= isAfterLoss;
        _nextNumber = _page.Number + 1;
        _hasEnded = _page.IsLast;
        if (isAfterLoss || !_page.ContinuesPacket)
            _packet.ResetWrittenCount();
        Unpack(dropsFirst: _page.ContinuesPacket && _packet.WrittenCount == 0);
    }

    private void Unpack(bool dropsFirst)
    {
        ReadOnlySpan<byte> pieces = _page.Pieces, body = _page.Body;
        int lastToEnd = pieces.LastIndexOfAnyExcept(byte.MaxValue);
        long? granule = _page.Granule >= 0 ? _page.Granule : null;
        for (int i = 0; i < pieces.Length; body = body[pieces[i++]..])
        {
            if (!dropsFirst && _packet.WrittenCount < MaxPacketBytes)
                _packet.Write(body[..pieces[i]]);
            if (pieces[i] == byte.MaxValue)
                continue;
            if (!dropsFirst)
            {
                _ready.Enqueue(new OggPacket(
                    _packet.WrittenSpan.ToArray(), i == lastToEnd ? granule : null, _page.IsLast ? granule : null));
            }
            _packet.ResetWrittenCount();
            dropsFirst = false;
        }
    }
}
