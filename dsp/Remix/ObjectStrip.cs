using System.Runtime.Intrinsics;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Remix;

/// <summary>One object's fader, pan and switch, and their values at each sample of the block in hand.</summary>
internal sealed class ObjectStrip(int sampleRate)
{
    private readonly float[] _pans = Lanes.NewBins(), _homes = Lanes.NewBins(), _switches = Lanes.NewBins();
    private readonly StereoBuffer<float> _turned = new(Format.HopSamples + Lanes.Count);
    private Glide _gain = Glide.Gain(sampleRate), _pan = Glide.Plain(sampleRate, 2, 0);
    private Glide _heard = Glide.Plain(sampleRate, 1, 1), _home = Glide.Plain(sampleRate, 90, 45);
    private (double, double, double, double) _restingValues;
    private int _restingSamples;
    private bool _isTurning;

    /// <summary>The amplitude at each sample, with mute and solo.</summary>
    public float[] Levels { get; } = Lanes.NewBins();

    public ref Glide Gain => ref _gain;

    public ref Glide Pan => ref _pan;

    /// <summary>1, or 0 while it is muted or others are soloed.</summary>
    public ref Glide Heard => ref _heard;

    public ref Glide HomeDegrees => ref _home;

    public void Snap()
    {
        _gain.Snap();
        _pan.Snap();
        _heard.Snap();
        _home.Snap();
    }

    public void Advance(int count)
    {
        // Controls are at rest nearly all the time, and then the last block's values serve again.
        bool isAtRest = _gain.IsSteady && _heard.IsSteady && _pan.IsSteady && _home.IsSteady;
        (double, double, double, double) values = (_gain.Value, _heard.Value, _pan.Value, _home.Value);
        if (isAtRest && values == _restingValues && count <= _restingSamples)
            return;
        _restingValues = values;
        _restingSamples = isAtRest ? count : 0;
        _isTurning = !_pan.IsSteady || (!_home.IsSteady && _pan.Value != 0);
        _gain.Fill(Levels.AsSpan(0, count));
        _heard.Fill(_switches.AsSpan(0, count));
        _pan.Fill(_pans.AsSpan(0, count));
        _home.Fill(_homes.AsSpan(0, count));
        for (int n = 0; n < count; n += Lanes.Count)
            Levels.Put(n, Levels.At(n) * _switches.At(n));
    }

    /// <summary>How much of the object is still where it was mixed, at eight samples.</summary>
    public Floats Staying(int n) => Levels.At(n) * (Floats.One - Vector256.Abs(_pans.At(n)));

    /// <summary>
    /// Adds the object as remixed, less what of it the share <paramref name="kept"/> of the mix already holds.
    /// </summary>
    public void AddChange(StereoBuffer<float> source, float[] kept, StereoBuffer<float> change, int count)
    {
        Beam matrix = PanLaw.Matrix(_homes[0], _pans[0]);
        int rows = (count + Lanes.Count - 1) / Lanes.Count;
        Span<Floats> lefts = source.Left.Rows(rows), rights = source.Right.Rows(rows);
        Span<Floats> toLeft = change.Left.Rows(rows), toRight = change.Right.Rows(rows);
        Span<Floats> levels = Levels.Rows(rows), shares = kept.Rows(rows);
        if (_isTurning)
            Turn(source, rows * Lanes.Count);
        for (int row = 0; row < rows; row++)
        {
            Floats left = lefts[row], right = rights[row];
            Floats turnedLeft = _isTurning ? _turned.Left.At(row * Lanes.Count) : matrix.Left(left, right);
            Floats turnedRight = _isTurning ? _turned.Right.At(row * Lanes.Count) : matrix.Right(left, right);
            toLeft[row] += turnedLeft * levels[row] - left * shares[row];
            toRight[row] += turnedRight * levels[row] - right * shares[row];
        }
    }

    private void Turn(StereoBuffer<float> source, int count)
    {
        Beam matrix = default;
        for (int n = 0; n < count; n++)
        {
            // A glide may end early in a block.
            if (n == 0 || _homes[n] != _homes[n - 1] || _pans[n] != _pans[n - 1])
                matrix = PanLaw.Matrix(_homes[n], _pans[n]);
            _turned.Left[n] = source.Left[n] * matrix.LeftFromLeft + source.Right[n] * matrix.LeftFromRight;
            _turned.Right[n] = source.Left[n] * matrix.RightFromLeft + source.Right[n] * matrix.RightFromRight;
        }
    }
}
