using Ussr.Files.Containers;
using Ussr.Files.Containers.Ogg;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>Ogg Vorbis. Channels come in the file's own order.</summary>
internal sealed class VorbisSource : LossySource
{
    private const int MarkBytes = 7;

    private readonly OggPackets _packets;
    private readonly VorbisDecoder _decoder;
    private readonly byte[] _comments;

    /// <summary>A stream that was cut from a longer one goes on counting samples from there.</summary>
    private long? _firstGranule;

    public VorbisSource(Stream stream, OggPackets packets)
        : base(stream)
    {
        _packets = packets;
        byte[] identity = packets.NextHeader();
        _comments = packets.NextHeader();
        _decoder = new VorbisDecoder(identity, packets.NextHeader());
        Speakers = SpeakerLayout.OfOgg(Format.Channels);
    }

    public override AudioFormat Format => _decoder.Format;

    public override AudioTags ReadTags() => VorbisComments.ReadPacket(_comments, MarkBytes);

    protected override bool TryDecode(out ReadOnlyMemory<float> samples)
    {
        samples = default;
        OggPacket? packet = _packets.Next();
        Memory<float>? decoded = packet is null ? null : _decoder.Decode(packet.Bytes);
        if (_packets.MetDamage || (decoded is null && packet is { Bytes.Length: > 0 }))
            NoteDamage();
        if (packet is null || decoded is not { } block)
            return packet is not null;
        int count = block.Length / Format.Channels;
        if (packet is { Granule: { } granule, End: null })
            _firstGranule ??= granule - Decoded - count;
        long kept = Math.Clamp(packet.End - (_firstGranule ?? 0) - Decoded ?? count, 0, count);
        samples = block[..(Format.Channels * (int)kept)];
        return true;
    }
}
