using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Filter.FilterCells;

namespace Ussr.Dsp.Match.Filter;

/// <summary>
/// The chain's steady part as a long 2x2 filter, cut into partitions of one hop for a <see cref="Convolver"/>.
/// </summary>
internal sealed class ChainFilter
{
    /// <summary>A linear-phase EQ rings before its sound, so the filter looks this far ahead.</summary>
    public const int LookAheadSamples = TransformSamples / 4;

    /// <summary>They reach 10240 samples back, by when a steep cut at 30 Hz has died away.</summary>
    public const int Partitions = 14;

    /// <summary>What the left input gives to each output, by partition.</summary>
    public StereoBins[] FromLeft { get; } = NewPartitions();

    public StereoBins[] FromRight { get; } = NewPartitions();

    /// <summary>
    /// For each partition, the rows of bins up to its last that matters. Only the bass rings for long, so most of the
    /// work can be left out of all but a few.
    /// </summary>
    public int[] Rows { get; } = new int[Partitions];

    /// <summary>Whether none has been designed. It then changes nothing, and the partitions are not valid.</summary>
    public bool IsFlat { get; set; } = true;

    /// <summary>The same holds for one that was designed, and proved to have nothing to do.</summary>
    public bool IsUnity { get; set; }

    public static StereoBins[] NewPartitions() =>
        [.. Enumerable.Range(0, Partitions).Select(_ => new StereoBins(HopSamples))];
}
