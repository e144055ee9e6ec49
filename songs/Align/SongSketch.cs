using System.Numerics.Tensors;
using Ussr.Songs.Streaming;
using static Ussr.Dsp.Format;

namespace Ussr.Songs.Align;

/// <summary>What is kept of a song, as it is read through once, to line its stems up with its master.</summary>
internal sealed class SongSketch(int stemCount, CancellationToken cancellation) : IDisposable
{
    /// <summary>The silence that must follow the song, to flush the whiteners.</summary>
    public const int TailSamples = StaggeredWhitener.DelaySamples;

    private readonly StaggeredWhitener _masterWhitener = new();
    private readonly float[] _master = new float[Block.CapacitySamples];

    // The stems and then their sum, in mono. They are whitened in pairs.
    private readonly Whitener[] _whiteners = [.. Enumerable.Range(0, stemCount / 2 + 1).Select(_ => new Whitener())];
    private readonly float[][] _mids =
        [.. Enumerable.Range(0, stemCount + 2).Select(_ => new float[Block.CapacitySamples])];

    public Trace Master { get; } = new(-StaggeredWhitener.DelaySamples, cancellation);

    public Trace[] Stems { get; } =
        [.. Enumerable.Range(0, stemCount).Select(_ => new Trace(-HopSamples, cancellation))];

    /// <summary>The stems added up as they came, in which one search does for them all.</summary>
    public Trace Sum { get; } = new(-HopSamples, cancellation);

    /// <summary>Takes a whole block in which the master and the stems are as their files have them.</summary>
    public void Listen(Block block)
    {
        ReadOnlySpan<double> left = block.Left, right = block.Right;
        for (int n = 0; n < left.Length; n++)
            _master[n] = (float)(left[n] + right[n]);
        _masterWhitener.Process(_master);
        Master.Append(_master);

        float[] sum = _mids[stemCount];
        Array.Clear(sum);
        Array.Clear(_mids[^1]);
        for (int stem = 0; stem < stemCount; stem++)
        {
            TensorPrimitives.Add<float>(block.Buses.Left(stem), block.Buses.Right(stem), _mids[stem]);
            TensorPrimitives.Add<float>(sum, _mids[stem], sum);
        }
        foreach ((int pair, Whitener whitener) in _whiteners.Index())
            whitener.Process(_mids[2 * pair], _mids[2 * pair + 1]);
        for (int stem = 0; stem < stemCount; stem++)
            Stems[stem].Append(_mids[stem]);
        Sum.Append(sum);
    }

    public void Finish(long masterLength, long[] stemLengths)
    {
        Master.EndAt(masterLength);
        Sum.EndAt(stemLengths.Max());
        foreach ((Trace stem, long length) in Stems.Zip(stemLengths))
            stem.EndAt(length);
    }

    public void Dispose() => Array.ForEach([Master, Sum, .. Stems], trace => trace.Dispose());
}
