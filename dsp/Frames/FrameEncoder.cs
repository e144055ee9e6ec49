using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Residual;
using Ussr.Dsp.Watermark;

namespace Ussr.Dsp.Frames;

/// <summary>
/// The stages from scenes to frames of bytes, for one delivery. Each takes the newest frame and the one before it,
/// which is due. Each starts afresh when the delivery is switched on.
/// </summary>
internal sealed class FrameEncoder(int sampleRate, Resolution[] ladder)
{
    private readonly FrameDescriber _describer = new(sampleRate, ladder);
    private readonly ResidualAnalyser _analyser = new();
    private readonly FramePacker _packer = new(sampleRate, ladder);

    public void Describe(
        Scene scene, ObjectNames names, EncoderSettings settings, FrameBudget budget, FramePlan newest, FramePlan due)
    {
        if (!due.IsWanted)
            _describer.Reset();
        if (newest.IsWanted)
            _describer.Describe(scene, names, settings, budget, newest);
    }

    public void FindResiduals(Scene scene, FramePlan newest, FramePlan due)
    {
        if (!due.IsWanted)
            _analyser.Reset();
        if (newest.IsWanted)
            _analyser.Add(scene, newest.Model.Sounding, newest.Beams, due.Residuals);
    }

    public void BeginPacking(FramePlan newest, FramePlan due, int maxBytes, int finestCoarseness, QualityTarget quality)
    {
        if (newest.IsWanted && due.IsWanted)
            _packer.Begin(due, maxBytes, finestCoarseness, quality);
        else
            _packer.Reset();
    }

    /// <inheritdoc cref="FramePacker.FitInto"/>
    public void FitInto(DepthMap depths) => _packer.FitInto(depths);

    /// <inheritdoc cref="FramePacker.Improve"/>
    public void ImprovePacking() => _packer.Improve();

    /// <inheritdoc cref="FramePacker.End"/>
    public void EndPacking() => _packer.End();

    /// <inheritdoc cref="FramePacker.BytesAt"/>
    public double BytesAt(int coarseness) => _packer.BytesAt(coarseness);
}
