using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Ussr.Dsp;
using Ussr.Dsp.Description;
using Ussr.Dsp.Transforms;
using Ussr.Songs.Encode;
using static Ussr.Dsp.Format;

namespace Ussr.Songs.Check;

/// <summary>
/// Remembers the objects that the encoder was given: the stems, as they sound in the master if there is one.
/// </summary>
internal sealed class TrueObjects : IDisposable
{
    private readonly SongPlan _song;
    private readonly FileStream _sketches;
    private readonly Sketcher _sketcher;
    private readonly Stft _stft = new();
    private readonly StereoBuffer<float>[] _overlaps;
    private readonly BusBlock _hop;

    /// <param name="song">The surveyed song.</param>
    /// <param name="path">A temporary file, so that a long song takes no more memory.</param>
    public TrueObjects(SongPlan song, string path)
    {
        _song = song;
        _sketches = File.Create(path);
        _sketcher = new Sketcher(song.StemCount, song.SampleRate, song.Length, KeepSecond);
        _overlaps = [.. Enumerable.Range(0, song.StemCount).Select(_ => new StereoBuffer<float>(FrameSamples))];
        _hop = new BusBlock(song.StemCount, HopSamples);
        Energies = NewTable();
        MatchErrors = NewTable();
    }

    /// <summary>For each object, its energy in each second.</summary>
    public double[][] Energies { get; }

    /// <summary>Likewise, the matcher's estimate of the energy by which it missed the stem in the master.</summary>
    public double[][] MatchErrors { get; }

    private long SketchBytes => sizeof(float) * _sketcher.Sums.Length;

    /// <summary>Takes the next frame, which starts at that sample.</summary>
    public void Hear(Scene scene, long start)
    {
        for (int stem = 0; stem < _overlaps.Length; stem++)
        {
            if (scene.Sounding.Contains(stem))
                _stft.SynthesiseNext(scene.Objects[stem], _overlaps[stem]);
            else
                _overlaps[stem].AdvanceOneHop();
            _overlaps[stem].Left.AsSpan(0, HopSamples).CopyTo(_hop.Left(stem));
            _overlaps[stem].Right.AsSpan(0, HopSamples).CopyTo(_hop.Right(stem));
            if (start >= _sketcher.ScoredStart && start + FrameSamples <= _sketcher.ScoredEnd)
                MatchErrors[stem][(start + HopSamples) / _song.SampleRate] += scene.MatchErrors[stem] * HopSamples;
        }
        if (start >= 0)
            _sketcher.Add(_hop, 0..HopSamples);
    }

    /// <summary>Measures the energy of each object's error in each second.</summary>
    /// <param name="decode">Gives the whole song's decoded objects to a sketcher.</param>
    public double[][] ErrorsOf(Action<Sketcher> decode)
    {
        double[][] errors = [.. Energies.Select(seconds => seconds.ToArray())];
        float[] truth = new float[_sketcher.Sums.Length];
        _sketches.Position = 0;
        decode(new Sketcher(_song.StemCount, _song.SampleRate, _song.Length, decoded =>
        {
            long second = _sketches.Position / SketchBytes;
            _sketches.ReadExactly(MemoryMarshal.AsBytes(truth.AsSpan()));
            TensorPrimitives.Subtract<float>(decoded.Sums, truth, truth);
            foreach ((int stem, float[] sums) in truth.Chunk(Sketcher.SumsPerObject).Index())
                errors[stem][second] = TensorPrimitives.SumOfSquares<float>(sums);
        }));
        return errors;
    }

    public void Dispose() => _sketches.Dispose();

    private double[][] NewTable() =>
        [.. _overlaps.Select(_ => new double[(_sketcher.ScoredEnd + _song.SampleRate - 1) / _song.SampleRate])];

    private void KeepSecond(Sketcher heard)
    {
        foreach ((int stem, double energy) in heard.Energies.Index())
            Energies[stem][_sketches.Position / SketchBytes] = energy;
        _sketches.Write(MemoryMarshal.AsBytes(heard.Sums.AsSpan()));
    }
}
