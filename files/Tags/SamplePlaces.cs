using System.Buffers.Binary;
using System.Globalization;
using Ussr.Files.Containers.Pcm;

namespace Ussr.Files.Tags;

/// <summary>Tags that count samples, and so would point to other times in a file at another rate.</summary>
public static class SamplePlaces
{
    private const int CueSheetBlock = 5;

    private const int FirstCueAt = 4, CueBytes = 24;

    /// <summary>Moves the time stamp, markers and regions. Sampler loops and a cue sheet are dropped.</summary>
    public static void Move(AudioTags tags, int fromRate, int toRate)
    {
        if (fromRate == toRate)
            return;
        long Moved(long samples) => long.CreateSaturating(Math.Round((double)samples * toRate / fromRate));
        if (tags.TimeStamp is { } stamp)
        {
            tags.ReplaceField(AudioTags.TimeStampKey, Moved(stamp).ToString(CultureInfo.InvariantCulture));
            tags.WavChunks.ForEach(chunk => BroadcastChunks.SetTimeStamp(chunk, Moved(stamp)));
        }
        tags.FlacBlocks.RemoveAll(block => block.Type == CueSheetBlock);
        tags.WavChunks.RemoveAll(chunk => chunk.Id is "smpl" or "plst");
        foreach ((string id, byte[] content) in tags.WavChunks)
        {
            foreach (int at in CountsIn(id, content))
            {
                long moved = Moved(BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(at)));
                BinaryPrimitives.WriteUInt32LittleEndian(content.AsSpan(at), uint.CreateSaturating(moved));
            }
        }
    }

    /// <summary>Where a chunk holds the markers' places, or the regions' lengths.</summary>
    private static IEnumerable<int> CountsIn(string id, byte[] content)
    {
        for (int cue = FirstCueAt; id == "cue " && cue + CueBytes <= content.Length; cue += CueBytes)
        {
            yield return cue + 4;
            yield return cue + 20;
        }
        bool isLabels = id == "LIST" && content.AsSpan().StartsWith("adtl"u8);
        for (long item = 4, size; isLabels && item + 16 <= content.Length; item += 8 + size + size % 2)
        {
            size = BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan((int)item + 4));
            if (content.AsSpan((int)item).StartsWith("ltxt"u8))
                yield return (int)item + 12;
        }
    }
}
