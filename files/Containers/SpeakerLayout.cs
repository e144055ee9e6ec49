using System.Numerics;

namespace Ussr.Files.Containers;

/// <summary>The loudspeakers that a file says its channels are for.</summary>
/// <param name="Name">Such as "5.1".</param>
/// <param name="Lfe">The channel of the subwoofer, from 0, if there is one.</param>
internal sealed record SpeakerLayout(string Name, int? Lfe)
{
    private const uint LfeBit = 8, KnownBits = (1 << 18) - 1;

    /// <summary>From WAV's channel mask. One that does not account for every channel says nothing.</summary>
    public static SpeakerLayout? OfMask(uint mask, int channels) =>
        BitOperations.PopCount(mask & KnownBits) == channels
            ? Of(channels, (mask & LfeBit) == 0 ? null : BitOperations.PopCount(mask & (LfeBit - 1)))
            : null;

    /// <summary>FLAC has a layout for each count of channels (RFC 9639, section 9.1.3).</summary>
    public static SpeakerLayout? OfFlac(int channels) => Of(channels, channels >= 6 ? 3 : null);

    /// <summary>So have Vorbis and Opus, up to eight, with the subwoofer last.</summary>
    public static SpeakerLayout? OfOgg(int channels) =>
        channels <= 8 ? Of(channels, channels >= 6 ? channels - 1 : null) : null;

    private static SpeakerLayout? Of(int channels, int? lfe) =>
        channels <= 2 ? null : new(lfe is null ? $"{channels}.0" : $"{channels - 1}.1", lfe);
}
