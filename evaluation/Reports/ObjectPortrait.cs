using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Dsp.Transforms;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Numerics;
using Ussr.Files;
using Ussr.Songs.Pages;
using static Ussr.Dsp.Format;

namespace Ussr.Evaluation.Reports;

/// <summary>What a report shows of one object: its quality over time, two spectrograms and two players.</summary>
internal sealed class ObjectPortrait(int bus, int sampleRate, long length)
{
    private const int MaxSpells = 120;

    /// <summary>Where a stem is this far under its loudest it is resting, and its SDR there means nothing.</summary>
    private const double RestingDb = -40;

    private readonly double _spellSamples = Math.Max(sampleRate / 2.0, (double)length / MaxSpells);
    private readonly (double Stem, double Error)[] _spells = new (double, double)[MaxSpells + 1];
    private readonly SpectrogramImage _original = new(sampleRate, length), _decoded = new(sampleRate, length);
    private readonly FrameAnalyser _analyser = new();
    private readonly Spectrum _spectrum = new();
    private readonly float[] _powers = new float[Spectrogram.Bins];

    public LoudestPassage Passage { get; } = new(sampleRate, length);

    /// <summary>Takes one frame of each, whose second hop starts at <paramref name="sample"/>.</summary>
    public void AddFrame(BusBlock stems, BusBlock estimates, long sample)
    {
        Draw(stems, _original, sample);
        Draw(estimates, _decoded, sample);
        if (sample < Scorer.EdgeSamples || sample + HopSamples > length - Scorer.EdgeSamples)
            return;
        ref (double Stem, double Error) spell = ref _spells[(int)(sample / _spellSamples)];
        for (int channel = 0; channel < 2; channel++)
        {
            ReadOnlySpan<float> stem = stems.Channel(bus, channel)[HopSamples..];
            spell.Stem += TensorPrimitives.SumOfSquares(stem);
            spell.Error += Math.Pow(TensorPrimitives.Distance(stem, estimates.Channel(bus, channel)[HopSamples..]), 2);
        }
    }

    public Point[] SdrOverTime()
    {
        double resting = Decibels.ToPower(RestingDb) * _spells.Max(spell => spell.Stem);
        return [.. _spells.Select((spell, index) => new Point(
            (index + 0.5) * _spellSamples / sampleRate,
            spell.Stem > resting ? Decibels.Ratio(spell.Stem, spell.Error) : double.NaN))];
    }

    public string Html(ObjectScore score)
    {
        string name = Page.Encode(score.Name);
        if (double.IsNaN(score.Sdr))
            return $"<section><h3>{name} <span class=\"quiet\">is silent</span></h3></section>";
        string Figure(string caption, SpectrogramImage image, int version) => $"""
            <figure><figcaption>{caption}</figcaption>
            {image.Svg(_original.PeakDb)}
            <audio controls preload="metadata" aria-label="{name}: {caption}"
              src="data:audio/flac;base64,{Convert.ToBase64String(Passage.Flac(version))}"></audio></figure>
            """;
        return $"""
            <section>
            <h3>{name} <span class="quiet">· SDR {Page.Number(score.Sdr)} dB
              · plays from {Timecode.OfSeconds(Passage.StartSeconds)}</span></h3>
            <div class="pair">
            {Figure("Original", _original, LoudestPassage.Original)}
            {Figure("Decoded", _decoded, LoudestPassage.Decoded)}
            </div></section>
            """;
    }

    private void Draw(BusBlock signals, SpectrogramImage image, long sample)
    {
        Spectrogram.Powers(_analyser.Analyse(signals, bus, 0, _spectrum), _powers);
        image.Add(sample / HopSamples, _powers);
    }
}
