using System.Buffers.Binary;
using System.Numerics.Tensors;
using Concentus;
using Ussr.Files.Containers;
using Ussr.Files.Containers.Ogg;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs;

/// <summary>Ogg Opus (RFC 7845), decoded by Concentus. Channels come in the file's own order.</summary>
internal sealed class OpusSource : LossySource
{
    private const int SampleRate = 48_000, MaxPacketSamples = 5760, MarkBytes = 8;
    private const int FamilyAt = 18, MappingAt = 21, SurroundFamily = 1;

    private readonly OggPackets _packets;
    private readonly IOpusMultiStreamDecoder _decoder;
    private readonly byte[] _comments;
    private readonly float[] _samples;
    private readonly float _gain;

    /// <summary>A stream that was cut from a longer one goes on counting samples from there.</summary>
    private long? _firstGranule;

    public OpusSource(Stream stream, OggPackets packets)
        : base(stream)
    {
        _packets = packets;
        byte[] head = packets.NextHeader();
        _comments = packets.NextHeader();
        if (head.Length <= FamilyAt)
            throw new InvalidDataException("its Opus header is too short");
        Format = new AudioFormat(SampleRate, head[9], 32, IsFloat: true).Checked();
        LeadIn = BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(10));
        double gainDb = BinaryPrimitives.ReadInt16LittleEndian(head.AsSpan(16)) / 256.0;
        _gain = (float)Math.Pow(10, gainDb / 20);
        Speakers = head[FamilyAt] == SurroundFamily ? SpeakerLayout.OfOgg(Format.Channels) : null;
        _decoder = NewDecoder(head, Format.Channels);
        _samples = new float[MaxPacketSamples * Format.Channels];
    }

    public override AudioFormat Format { get; }

    public override AudioTags ReadTags() => VorbisComments.ReadPacket(_comments, MarkBytes);

    protected override bool TryDecode(out ReadOnlyMemory<float> samples)
    {
        samples = default;
        OggPacket? packet = _packets.Next();
        if (_packets.MetDamage)
            NoteDamage();
        if (packet is null)
            return false;
        int count = Decode(packet.Bytes);
        if (packet is { Granule: { } granule, End: null })
            _firstGranule ??= Math.Max(granule - Decoded - count, 0);
        long kept = Math.Clamp(packet.End - (_firstGranule ?? 0) - Decoded ?? count, 0, count);
        Memory<float> decoded = _samples.AsMemory(0, (int)kept * Format.Channels);
        TensorPrimitives.Multiply(decoded.Span, _gain, decoded.Span);
        samples = decoded;
        return true;
    }

    private static IOpusMultiStreamDecoder NewDecoder(byte[] head, int channels)
    {
        // Otherwise the library would run any file called opus.dll that came in a folder of stems.
        OpusCodecFactory.AttemptToUseNativeLibrary = false;
        try
        {
            return head[FamilyAt] switch
            {
                0 => OpusCodecFactory.CreateMultiStreamDecoder(SampleRate, channels, 1, channels - 1, [0, 1]),
                SurroundFamily or 255 => OpusCodecFactory.CreateMultiStreamDecoder(
                    SampleRate, channels, head[FamilyAt + 1], head[FamilyAt + 2], head[MappingAt..][..channels]),
                _ => throw new NotSupportedException(),
            };
        }
        catch (Exception error) when (IsLibrarysFailure(error))
        {
            throw new NotSupportedException("it is Opus with channels that are not understood", error);
        }
    }

    private int Decode(byte[] packet)
    {
        try
        {
            return packet.Length == 0 ? 0 : _decoder.DecodeMultistream(packet, _samples, MaxPacketSamples, false);
        }
        catch (Exception error) when (IsLibrarysFailure(error))
        {
            _decoder.ResetState();
            NoteDamage();
            return 0;
        }
    }
}
