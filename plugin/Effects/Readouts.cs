using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Sidecars;

namespace Ussr.Plugin.Effects;

internal enum EncoderCondition
{
    NoStems, WrongRate, Fault, Encoding, StemsLate, TooQuiet, LargeRest, Bypassed, FirstSendFault,
}

internal enum MatchCondition { PlainSum, Learning, Learnt, StemMissing }

/// <summary>The read-only parameters, which say how a plugin is getting on when no editor is open.</summary>
internal static class Readouts
{
    private const string WrongRateText = "Passing through: use 32 to 192 kHz";
    private const string FaultText = "Passing through after an error: see the log";

    /// <summary>In the order of <see cref="EncoderCondition"/>, then of <see cref="SendFault"/>.</summary>
    public static ParameterSpec Encoder { get; } = ParameterSpec.Choice(
        90, "Status",
        "No stems: put USSR Send on each track, or route them to the Stem inputs",
        WrongRateText,
        FaultText,
        "Encoding",
        "Stems are late: connect track outputs directly, not by sends",
        "Too quiet to carry data",
        "Rest is large: route the missing tracks",
        "Bypassed",
        "A send does not fit the mix: its pan moves after it",
        "A send changed its number while playing: bounce again",
        "A send is missing: its track is frozen, or it is bypassed, oversampled or gone",
        "A send is late: its track must feed the encoder's",
        "One send too many: there are 16 objects",
        "Sends are in another process: have the host run USSR's plugins together");

    /// <summary>In the order of <see cref="SendCondition"/>, then of <see cref="SendFault"/>.</summary>
    public static ParameterSpec Send { get; } = ParameterSpec.Choice(
        90, "Status",
        "No encoder: put USSR Encoder on the master, in the same process",
        WrongRateText,
        FaultText,
        "Heard by the encoder",
        "Waiting for the encoder",
        "Bypassed",
        "Does not fit the mix: the pan moves after it",
        "Changed its number while playing: bounce again",
        "Missing from part of the last pass",
        "Late: this track must feed the encoder's",
        "One too many: there are 16 objects");

    /// <summary>In the order of <see cref="RecorderState"/>.</summary>
    public static ParameterSpec EncoderSidecar { get; } = ParameterSpec.Choice(
        91, "Sidecar Status",
        "Off",
        "No path: choose a sidecar file",
        "Armed",
        "Writing",
        "Written",
        "Failed: see the log",
        "Failed: the disk fell behind",
        "Flawed: written with a fault in a send, or cut short");

    /// <summary>In the order of <see cref="MatchCondition"/>.</summary>
    public static ParameterSpec EncoderMatch { get; } = ParameterSpec.Choice(
        92, "Match Status",
        "Nothing to learn",
        "Learning: play the song before you bounce",
        "Learnt",
        "A stem is not in the mix");

    /// <summary>In the order of <see cref="DecoderCondition"/>, then of <see cref="DecoderState"/>.</summary>
    public static ParameterSpec Decoder { get; } = ParameterSpec.Choice(
        90, "Status",
        [
            "Waiting for audio",
            WrongRateText,
            FaultText,
            "The sidecar is missing",
            "The sidecar cannot be read: see the log",
            .. Enum.GetValues<DecoderState>().Select(DecoderStateText.Summary),
        ]);

    private enum DecoderCondition { Waiting, WrongRate, Fault, SidecarMissing, SidecarUnreadable, FirstState }

    private enum SendCondition { NoEncoder, WrongRate, Fault, Heard, Waiting, Bypassed, FirstFault }

    public static int Of(SendReport send, bool isBypassed) => send switch
    {
        _ when isBypassed => (int)SendCondition.Bypassed,
        { Hearing: SendHearing.NoEncoder } => (int)SendCondition.NoEncoder,
        { Fault: not SendFault.None } => (int)SendCondition.FirstFault + (int)send.Fault - 1,
        { Hearing: SendHearing.Heard } => (int)SendCondition.Heard,
        _ => (int)SendCondition.Waiting,
    };

    /// <summary>A send's fault comes first, since it is the cause of whatever else is wrong.</summary>
    public static int Of(EncoderCondition condition, SendFault fault) =>
        fault == SendFault.None ? (int)condition : (int)EncoderCondition.FirstSendFault + (int)fault - 1;

    /// <summary>The same value in every plugin's Status.</summary>
    public static int Of(PassThroughCause cause) =>
        (int)(cause == PassThroughCause.UnsupportedRate ? EncoderCondition.WrongRate : EncoderCondition.Fault);

    public static EncoderCondition ConditionOf(EncoderStatus status, bool hasStems) => status switch
    {
        _ when !hasStems => EncoderCondition.NoStems,
        { StemsLateSamples: > 0 } => EncoderCondition.StemsLate,
        { EmptyShare: > EncoderReport.MostEmptyShare } => EncoderCondition.TooQuiet,
        { RestToMixDb: > EncoderReport.LargeRestDb } => EncoderCondition.LargeRest,
        _ => EncoderCondition.Encoding,
    };

    public static MatchCondition MatchOf(Encoder encoder)
    {
        if (encoder.Status.Match == MatchState.Learning) return MatchCondition.Learning;
        for (int stem = 0; stem < Format.MaxStems; stem++)
        {
            if (encoder.Stem(stem).IsMissing) return MatchCondition.StemMissing;
        }
        return encoder.Status.Match == MatchState.Learnt ? MatchCondition.Learnt : MatchCondition.PlainSum;
    }

    public static int Of(Decoder decoder, SidecarProblem problem) => problem switch
    {
        SidecarProblem.Missing => (int)DecoderCondition.SidecarMissing,
        SidecarProblem.Unreadable => (int)DecoderCondition.SidecarUnreadable,
        SidecarProblem.Newer => (int)DecoderCondition.FirstState + (int)DecoderState.NewerVersion,
        _ when decoder.Status is { State: DecoderState.Locked, Change: not MixChange.None } =>
            (int)DecoderCondition.FirstState + (int)DecoderState.Damaged,
        _ => (int)DecoderCondition.FirstState + (int)decoder.Status.State,
    };
}
