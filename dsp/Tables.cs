using System.Runtime.CompilerServices;
using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Match;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Resampling;
using Ussr.Dsp.Residual;
using Ussr.Dsp.Transforms;
using Ussr.Dsp.Watermark;

namespace Ussr.Dsp;

/// <summary>.NET builds a static table when it is first read, which would be on the audio thread.</summary>
internal static class Tables
{
    /// <summary>Builds them all now. A new class with a table belongs here.</summary>
    public static void Build()
    {
        RuntimeHelpers.RunClassConstructor(typeof(Angles).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(ArtistNotes).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(LongFrame).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(FilterDesigner).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(StemPath).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(FilterCells).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(Headroom).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(LagCorrelator).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(Magnitudes).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(ObjectDescription).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(Onsets).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(PreciseMdct).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(RateModel).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(ResponseFit).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(Stft).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(TruePeak).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(WatermarkFormat).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(Window).TypeHandle);
    }
}
