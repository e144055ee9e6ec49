using Ussr.Files.Tags;

namespace Ussr.Files.Tests;

public sealed class SamplePlacesTests
{
    [Fact]
    public void Markers_and_regions_keep_their_times_at_another_rate()
    {
        static byte[] Words(params uint[] words) => [.. words.SelectMany(BitConverter.GetBytes)];
        static byte[] Marker(uint at) => [.. Words(1, 7, at), .. "data"u8, .. Words(0, 0, at)];
        static byte[] Region(uint length) =>
            [.. "adtllabl"u8, .. Words(5, 7), 0, 0, .. "ltxt"u8, .. Words(20, 7, length, 0, 0, 0)];
        var tags = new AudioTags();
        tags.WavChunks.AddRange([("cue ", Marker(96_000)), ("LIST", Region(48_000)), ("smpl", new byte[36])]);

        SamplePlaces.Move(tags, 48_000, 44_100);

        Assert.Equal([Marker(88_200), Region(44_100)], tags.WavChunks.Select(chunk => chunk.Content));
    }
}
