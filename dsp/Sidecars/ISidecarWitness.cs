using Ussr.Dsp.Format1;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Sidecars;

/// <summary>A frame of the audio, beside what its sidecar says of it.</summary>
/// <param name="Model">Its description.</param>
/// <param name="Left">The audio, with its channels in the order that they were encoded in.</param>
/// <param name="Right">Its other channel.</param>
/// <param name="Signs">Those that its signature should have, at the audio's polarity.</param>
/// <param name="Gain">Its level against the signature's, as a factor.</param>
/// <param name="FollowsLast">Whether the frame before it fitted too.</param>
internal readonly record struct HeardFrame(
    SourceModel Model, ChannelSpectrum Left, ChannelSpectrum Right, uint Signs, double Gain, bool FollowsLast);

/// <summary>An observer that also wants to see each frame which a sidecar has been found to fit.</summary>
internal interface ISidecarWitness : IFrameObserver
{
    void OnFit(in HeardFrame frame);
}
