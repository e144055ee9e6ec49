using Ussr.Dsp.Format1;
using Ussr.Dsp.Rendering;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Frames;

/// <summary>One frame for one delivery, as the encoder's stages fill it in.</summary>
internal sealed class FramePlan(Resolution[] ladder)
{
    private readonly byte[] _payload = new byte[CoderStorage.MaxBytes];
    private int _length;

    /// <summary>Whether this delivery is being made. If not, nothing else here is valid.</summary>
    public bool IsWanted { get; private set; }

    public FrameHeader Header { get; } = new(ladder);

    public SourceModel Model { get; } = new(ladder[0].Bands);

    public Beamformer Beams { get; } = new(ladder[0].Bands);

    /// <summary>Whether even the description has room.</summary>
    public bool Fits { get; set; }

    public bool WantsResidual { get; set; }

    /// <summary>What the beams miss of each sounding object. Only the real parts matter.</summary>
    public Spectrum[] Residuals { get; } = [.. Enumerable.Range(0, Format.MaxObjects).Select(_ => new Spectrum())];

    /// <summary>The best bytes so far; empty when not even the description fits.</summary>
    public ReadOnlySpan<byte> Payload => _payload.AsSpan(0, _length);

    /// <summary>The coarseness of the residual in <see cref="Payload"/>, if it has one.</summary>
    public int? Coarseness { get; private set; }

    /// <summary>The steps of that residual.</summary>
    public NoiseShape Shape { get; } = new(ladder);

    public void Begin(bool isWanted)
    {
        IsWanted = isWanted;
        Fits = false;
        Coarseness = null;
        _length = 0;
    }

    public void BuildShape() => Shape.Build(Header.Description, Header.Residual);

    public void Keep(ref RangeWriter writer, int? coarseness)
    {
        _length = writer.Finish(_payload);
        Coarseness = coarseness;
    }
}
