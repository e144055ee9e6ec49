using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Evaluation.Numerics;
using Ussr.Files;
using Ussr.Songs.Pages;

namespace Ussr.Evaluation.Reports;

/// <summary>A whole song's spectrogram at a fixed size, with frequency on a logarithmic scale.</summary>
internal sealed class SpectrogramImage
{
    public const int RangeDb = 90;

    private const int MaxColumns = 420, Rows = 170, Shades = 64, Margin = 34;
    private const double LowestHertz = 40;

    private static readonly byte[][] Stops =
        [[4, 4, 18], [58, 16, 100], [160, 44, 104], [240, 116, 44], [252, 250, 176]];

    private static readonly byte[] Palette = [.. Enumerable.Range(0, Shades).SelectMany(shade =>
    {
        double place = (double)shade / Shades * (Stops.Length - 1);
        return Stops[(int)place].Zip(Stops[(int)place + 1], (a, b) => (byte)double.Lerp(a, b, place % 1));
    })];

    private readonly double _seconds, _topHertz;
    private readonly long _frames;
    private readonly Range[] _binsOfRow;
    private readonly Grid<float> _sums;
    private readonly int[] _counts;

    public SpectrogramImage(int sampleRate, long length)
    {
        _seconds = (double)length / sampleRate;
        _topHertz = Math.Min(sampleRate / 2.0, 22_050);
        _frames = (length + Format.HopSamples - 1) / Format.HopSamples;
        int Bin(int row) => (int)(
            LowestHertz * Math.Pow(_topHertz / LowestHertz, (double)row / Rows) * Format.FrameSamples / sampleRate);
        _binsOfRow = [.. Enumerable.Range(0, Rows).Select(row => Bin(row)..Math.Max(Bin(row + 1), Bin(row) + 1))];
        _counts = new int[Math.Min(MaxColumns, _frames)];
        _sums = new Grid<float>(_counts.Length, Rows);
    }

    public double PeakDb => Decibels.Of(
        _counts.Select((count, column) => TensorPrimitives.Max(_sums.Row(column)) / Math.Max(count, 1)).Max());

    public void Add(long frame, ReadOnlySpan<float> powers)
    {
        if (frame >= _frames)
            return;
        int column = (int)(frame * _counts.Length / _frames);
        _counts[column]++;
        for (int row = 0; row < Rows; row++)
            _sums[column, row] += TensorPrimitives.Average(powers[_binsOfRow[row]]);
    }

    /// <summary>The picture with its scales, brightest at a given level.</summary>
    public string Svg(double peakDb)
    {
        byte Shade(int column, int row)
        {
            double belowPeak = peakDb - Decibels.Of(_sums[column, row] / Math.Max(_counts[column], 1));
            return (byte)Math.Clamp((1 - belowPeak / RangeDb) * Shades, 0, Shades - 1);
        }

        byte[][] pixels = [.. Enumerable.Range(0, Rows).Reverse()
            .Select(row => _counts.Select((_, column) => Shade(column, row)).ToArray())];
        return $"""
            <svg viewBox="0 0 {Margin + MaxColumns + 12} {Rows + 18}" role="img" aria-label="Spectrogram"
              font-size="11" fill="#565c66">
            <image x="{Margin}" width="{MaxColumns}" height="{Rows}" preserveAspectRatio="none"
              href="data:image/png;base64,{Convert.ToBase64String(Png.Encode(pixels, Palette))}"/>
            {Pitch(100, "100")}{Pitch(1000, "1k")}{Pitch(10_000, "10k")}
            {string.Concat(Axis.Time(_seconds).Ticks.Select(Moment))}
            </svg>
            """;
    }

    private string Pitch(double hertz, string label)
    {
        int y = 4 + (int)(Rows * Math.Log(_topHertz / hertz) / Math.Log(_topHertz / LowestHertz));
        return $"<text x=\"{Margin - 4}\" y=\"{y}\" text-anchor=\"end\">{label}</text>";
    }

    private string Moment(double seconds)
    {
        int x = Margin + (int)(MaxColumns * seconds / _seconds);
        return $"<text x=\"{x}\" y=\"{Rows + 14}\" text-anchor=\"middle\">{Timecode.OfSeconds(seconds)}</text>";
    }
}
