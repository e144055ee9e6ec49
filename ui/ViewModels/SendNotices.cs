using Ussr.Link;

namespace Ussr.Ui.ViewModels;

/// <summary>A send's faults and their cures, as both its own editor and the encoder's give them.</summary>
internal static class SendNotices
{
    /// <summary>For the encoder's editor; null if nothing is wrong.</summary>
    public static Notice? Of(SendEntry send)
    {
        if (send.Fault == SendFault.None) return null;
        Notice notice = Of(send.Fault, send.Name is { Length: > 0 } name ? $"The send “{name}”" : "A send");
        const string GoneCure = "Its track is frozen or has lost its send. If you deleted it, clear its name here.";
        return send.IsGone ? notice with { Detail = GoneCure } : notice;
    }

    public static Notice Of(SendFault fault, string subject) => fault switch
    {
        SendFault.Unfit => new(
            Tone.Fault,
            $"{subject} does not fit the mix",
            "Its pan moved. Put the send after the pan, or on a group that the track feeds, and bounce again."),
        SendFault.Renumbered => new(
            Tone.Fault,
            $"{subject} changed its number",
            "It made way for a sidechain, or was found to belong to this encoder. It is settled now: bounce again."),
        SendFault.Missing => new(
            Tone.Fault,
            $"{subject} is missing",
            "The host did not run it all the time. Check that it is on, not frozen or oversampled, and bounce again."),
        SendFault.Late => new(
            Tone.Fault,
            $"{subject} is late",
            "The host runs it after the encoder. Its track must feed the master, and the encoder must come last."),
        SendFault.TooMany => new(
            Tone.Fault,
            $"{subject} is one too many",
            "A song has up to 16 objects. Group related tracks, and put one send on the group."),
        _ => new(
            Tone.Fault,
            "Sends are in another process",
            "The encoder cannot reach them there. Have the host run all of USSR's plugins together."),
    };

    /// <summary>For a stem's row; null if nothing is wrong.</summary>
    public static string? Word(SendEntry send) => send.Fault switch
    {
        SendFault.Unfit => "Moved",
        SendFault.Missing => "Missing",
        SendFault.Late => "Late",
        _ => send.IsGone ? "Gone" : null,
    };
}
