namespace Ussr.Plugin.Framework;

/// <summary>Where hosts differ and there is no way to ask. They are known by the name they give.</summary>
/// <param name="TimesAutomationAgainstInput">
/// A point belongs to the audio going in, so a plugin must delay it by its latency. Ardour and Reaper time it against
/// the audio coming out, which is also taken of hosts not listed.
/// </param>
/// <param name="TimesTransportAgainstOutput">
/// The timeline position is that of the audio coming out, so the input is a latency ahead of it.
/// </param>
/// <param name="KeepsTracksInStep">Every plugin gets every cycle, so no track is ever rendered ahead.</param>
internal readonly record struct HostQuirks(
    bool TimesAutomationAgainstInput, bool TimesTransportAgainstOutput, bool KeepsTracksInStep)
{
    /// <summary>
    /// A new latency is announced on the audio thread, where Ardour takes it without a lock. Elsewhere it may wait for
    /// a lock that it holds itself, and it runs no timer for a plugin whose editor is closed.
    /// </summary>
    public bool TakesLatencyInProcess => TimesTransportAgainstOutput;

    public static HostQuirks Of(string hostName)
    {
        string firstWord = hostName.ToUpperInvariant().Split(' ')[0];

        // Mixbus is Ardour built under another name, as in "Mixbus32C".
        bool isArdour = firstWord.StartsWith("ARDOUR", StringComparison.Ordinal)
            || firstWord.StartsWith("MIXBUS", StringComparison.Ordinal);
        return new HostQuirks(
            TimesAutomationAgainstInput: firstWord is "BITWIG" or "ABLETON" or "LIVE",
            TimesTransportAgainstOutput: isArdour,
            KeepsTracksInStep: isArdour);
    }
}
