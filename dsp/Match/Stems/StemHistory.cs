using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Stems;

/// <summary>The recent stems and their sum, kept long enough for a late mix to catch up.</summary>
internal sealed class StemHistory
{
    private const int Capacity = 4 * SharedDelayFinder.MaxLeadSamples;

    private readonly History<float>[] _stems =
        [.. Enumerable.Range(0, MaxStems).Select(_ => new History<float>(Capacity))];
    private readonly float[] _tamed = new float[HopSamples], _sum = new float[HopSamples];

    public History<float> Sum { get; } = new(Capacity);

    /// <summary>
    /// The stems that have been other than silent since the last <see cref="Clear"/>. The rest cost nothing.
    /// </summary>
    public ObjectSet Heard { get; private set; }

    public History<float> this[int stem] => _stems[stem];

    public void Clear()
    {
        foreach (int stem in Heard)
            _stems[stem].Clear();
        Sum.Clear();
        Heard = default;
    }

    /// <summary>Takes in up to a hop of one channel of every stem.</summary>
    public void Write(int channel, long position, BusBlock stems, int offset, int count)
    {
        Span<float> tamed = _tamed.AsSpan(0, count), sum = _sum.AsSpan(0, count);
        sum.Clear();
        for (int stem = 0; stem < MaxStems; stem++)
        {
            ReadOnlySpan<float> samples =
                stem < stems.BusCount ? stems.Channel(stem, channel).Slice(offset, count) : [];
            if (!Heard.Contains(stem) && !MemoryMarshal.AsBytes(samples).ContainsAnyExcept((byte)0))
                continue;
            Heard = Heard.With(stem);
            Samples.Tame(samples, tamed);
            tamed[samples.Length..].Clear();
            _stems[stem].Write(channel, position, tamed);
            TensorPrimitives.Add(sum, tamed, sum);
        }
        Sum.Write(channel, position, sum);
    }
}
