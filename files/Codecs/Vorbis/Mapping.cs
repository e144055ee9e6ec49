using System.Numerics.Tensors;
using static Ussr.Files.Codecs.Vorbis.PacketBits;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>Which floor and residue each channel uses, and which are coded in pairs (Vorbis I, section 4.3).</summary>
internal sealed class Mapping
{
    private readonly Channel[] _channels;
    private readonly (Channel Magnitude, Channel Angle)[] _pairs;
    private readonly Submap[] _submaps;
    private readonly int[] _submapOfChannel;

    public Mapping(PacketBits bits, Channel[] channels, Floor[] floors, Residue[] residues)
    {
        _channels = channels;
        Require(bits.Read(16) == 0);
        int submaps = bits.ReadFlag() ? bits.Read(4) + 1 : 1;
        Channel ReadChannel() => bits.ReadOneOf(channels, Width(channels.Length - 1));
        _pairs = bits.ReadFlag() ? bits.ReadList(8, () => (ReadChannel(), ReadChannel())) : [];
        Require(bits.Read(2) == 0 && _pairs.All(pair => pair.Magnitude != pair.Angle));
        _submapOfChannel = [.. channels.Select(_ => submaps > 1 ? bits.Read(4) : 0)];
        Require(_submapOfChannel.Max() < submaps);
        _submaps = [.. Enumerable.Range(0, submaps).Select(submap =>
        {
            bits.Skip(8);
            Channel[] members = [.. channels.Where((_, index) => _submapOfChannel[index] == submap)];
            return new Submap(bits.ReadOneOf(floors), bits.ReadOneOf(residues), members);
        })];
    }

    /// <summary>Reads a packet into every channel's spectrum.</summary>
    public void Read(PacketBits bits, int lines, Span<float> scratch)
    {
        foreach ((Channel channel, int submap) in _channels.Zip(_submapOfChannel))
        {
            channel.HasResidue = channel.HasFloor = _submaps[submap].Floor.Read(bits, channel.Gains.AsSpan(0, lines));
            channel.Spectrum.AsSpan(0, lines).Clear();
        }
        foreach ((Channel magnitude, Channel angle) in _pairs)
            magnitude.HasResidue = angle.HasResidue = magnitude.HasResidue || angle.HasResidue;
        foreach (Submap submap in _submaps)
            submap.Residue.Read(bits, submap.Channels, lines, scratch);
        for (int pair = _pairs.Length - 1; pair >= 0; pair--)
            Uncouple(_pairs[pair].Magnitude.Spectrum.AsSpan(0, lines), _pairs[pair].Angle.Spectrum);
        foreach (Channel channel in _channels)
        {
            Span<float> spectrum = channel.Spectrum.AsSpan(0, lines);
            if (channel.HasFloor)
                TensorPrimitives.Multiply(spectrum, channel.Gains.AsSpan(0, lines), spectrum);
            else
                spectrum.Clear();
        }
    }

    private static void Uncouple(Span<float> magnitudes, Span<float> angles)
    {
        for (int line = 0; line < magnitudes.Length; line++)
        {
            float magnitude = magnitudes[line], turn = magnitude > 0 ? angles[line] : -angles[line];
            (magnitudes[line], angles[line]) =
                angles[line] > 0 ? (magnitude, magnitude - turn) : (magnitude + turn, magnitude);
        }
    }

    private sealed record Submap(Floor Floor, Residue Residue, Channel[] Channels);
}
