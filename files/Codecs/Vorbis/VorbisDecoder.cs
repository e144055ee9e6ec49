using static Ussr.Files.Codecs.Vorbis.PacketBits;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>
/// Turns Vorbis packets into samples, by Xiph.Org's Vorbis I specification. NVorbis 0.10.5 would not do: it gives
/// loud noise for 5.1, and wherever one of several uncoupled channels is silent, as stems often are.
/// </summary>
internal sealed class VorbisDecoder
{
    /// <summary>Bounds the codebooks' tables at about 4 MB.</summary>
    private const long MostBookValues = 1 << 20;

    private const int MarkBytes = 7, LeastSizeBits = 6, MostSizeBits = 13;

    private readonly BlockTransform _short, _long;
    private readonly Channel[] _channels;
    private readonly Mode[] _modes;
    private readonly float[] _block, _samples;
    private BlockTransform? _previous;

    /// <summary>Takes the first and the third header.</summary>
    public VorbisDecoder(byte[] identity, byte[] setup)
    {
        var bits = new PacketBits(identity);
        bits.Skip(8 * MarkBytes);
        Require(bits.Read(32) == 0);
        int channels = bits.Read(8);
        Format = new AudioFormat(bits.Read(32), channels, 32, IsFloat: true).Checked();
        const int BitRatesBits = 96;
        bits.Skip(BitRatesBits);
        int shortBits = bits.Read(4), longBits = bits.Read(4);
        Require(shortBits >= LeastSizeBits && shortBits <= longBits && longBits <= MostSizeBits && bits.ReadFlag());
        _short = new BlockTransform(1 << shortBits - 1);
        _long = new BlockTransform(1 << longBits - 1);
        _channels = [.. Enumerable.Range(0, channels).Select(_ => new Channel(_long.Lines))];
        _block = new float[2 * _long.Lines];
        _samples = new float[channels * _long.Lines];
        Require(setup.AsSpan().StartsWith("\u0005vorbis"u8));
        _modes = ReadSetup(new PacketBits(setup));
    }

    public AudioFormat Format { get; }

    /// <summary>Interleaved samples from the last block's middle to this one's. Null if it is not audio.</summary>
    public Memory<float>? Decode(byte[] packet)
    {
        var bits = new PacketBits(packet);
        bool isAudio = !bits.ReadFlag();
        int index = bits.Read(Width(_modes.Length - 1));
        if (!isAudio || index >= _modes.Length || bits.HasEnded)
            return null;
        // A long block states its neighbours' sizes, which the neighbours show anyway.
        (bool isLong, Mapping mapping) = _modes[index];
        bits.Skip(isLong ? 2 : 0);
        BlockTransform current = isLong ? _long : _short;
        mapping.Read(bits, current.Lines, scratch: _samples);

        int count = _previous is null ? 0 : (_previous.Lines + current.Lines) / 2;
        for (int channel = 0; channel < _channels.Length; channel++)
        {
            current.Invert(_channels[channel].Spectrum, _block);
            if (_previous is not null)
                Overlap(channel, _previous, current);
            _block.AsSpan(current.Lines, current.Lines).CopyTo(_channels[channel].Tail);
        }
        _previous = current;
        return _samples.AsMemory(0, count * _channels.Length);
    }

    private Mode[] ReadSetup(PacketBits bits)
    {
        bits.Skip(8 * MarkBytes);
        long valuesLeft = MostBookValues;
        Codebook[] books = bits.ReadList(8, () => new Codebook(bits, ref valuesLeft));
        Require(bits.ReadList(6, () => bits.Read(16)).All(unused => unused == 0));
        Floor[] floors = bits.ReadList(6, () => new Floor(bits, books));
        Residue[] residues = bits.ReadList(6, () => new Residue(bits, books));
        Mapping[] mappings = bits.ReadList(6, () => new Mapping(bits, _channels, floors, residues));
        Mode[] modes = bits.ReadList(6, () =>
        {
            bool isLong = bits.ReadFlag();
            Require(bits.Read(32) == 0);
            return new Mode(isLong, bits.ReadOneOf(mappings));
        });
        Require(bits.ReadFlag());
        return modes;
    }

    /// <summary>The two halves meet at their middles, and cross over the length of the shorter.</summary>
    private void Overlap(int channel, BlockTransform previous, BlockTransform current)
    {
        float[] tail = _channels[channel].Tail, slope = (previous.Lines < current.Lines ? previous : current).Slope;
        int start = (previous.Lines - slope.Length) / 2, shift = (current.Lines - previous.Lines) / 2;
        for (int n = 0; n < (previous.Lines + current.Lines) / 2; n++)
        {
            int k = n - start;
            _samples[n * _channels.Length + channel] = k < 0 ? tail[n]
                : k >= slope.Length ? _block[n + shift]
                : tail[n] * slope[^(k + 1)] + _block[n + shift] * slope[k];
        }
    }

    private sealed record Mode(bool IsLong, Mapping Mapping);
}
