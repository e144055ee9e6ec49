namespace Ussr.Dsp;

/// <summary>A decoder's state in plain words.</summary>
public static class DecoderStateText
{
    /// <summary>The state in a few words.</summary>
    public static string Summary(DecoderState state) => state switch
    {
        DecoderState.Searching => "Searching",
        DecoderState.Locked => "Locked",
        DecoderState.Damaged => "Damaged",
        DecoderState.TooQuiet => "Too quiet to carry data",
        DecoderState.NewerVersion => "Made by a newer USSR",
        DecoderState.SidecarMismatch => "The sidecar is from another song or speed",
        DecoderState.SidecarWrongRate => "The sidecar has another sample rate",
        _ => "No USSR data",
    };

    /// <summary>What has been done to a mix, as a noun phrase.</summary>
    public static string Cause(MixChange change) => change switch
    {
        MixChange.Mono => "a fold to mono",
        MixChange.OneChannelInverted => "one channel's polarity inverted",
        MixChange.Balance => "a change of balance between left and right",
        MixChange.Width => "a change of stereo width",
        MixChange.Tone => "EQ or a filter",
        _ => "no change",
    };

    /// <summary>The likely causes and the cure, or what happens next.</summary>
    public static string Advice(DecoderState state) => state switch
    {
        DecoderState.Searching => "Play a mix that was bounced through USSR Encoder.",
        DecoderState.Locked => "The objects are being read.",
        DecoderState.Damaged =>
            "A fade, an edit or a moving fader has changed this stretch. The last separation is kept meanwhile.",
        DecoderState.TooQuiet => "This stretch had no room for data. The last separation is kept meanwhile.",
        DecoderState.NewerVersion => "Update USSR to remix this song. The audio passes through unchanged.",
        DecoderState.SidecarMismatch =>
            "The audio passes through unchanged. Load this song's own file or sidecar. If you have changed its speed "
            + "or pitch, do that to its objects instead.",
        DecoderState.SidecarWrongRate =>
            "Play the mix at the sample rate that it was encoded at. The audio passes through unchanged.",
        _ =>
            "For an M4A, MP3 or Opus file, or a project at another sample rate, load the song's own file or sidecar. "
            + "Put the decoder before other plugins. Shaped dither and too few bits destroy the data. If you have "
            + "changed the song's speed or pitch, do that to its objects instead.",
    };
}
