namespace Ussr.Plugin.Framework;

/// <summary>What an effect may ask of its host. For the UI thread, unless a member says otherwise.</summary>
internal interface IHost
{
    /// <summary>Any thread.</summary>
    HostQuirks Quirks { get; }

    /// <summary>Whether the host has set the effect up for a render, so that nobody is waiting to hear it.</summary>
    bool IsOffline { get; }

    void BeginEdit(uint id);

    /// <summary>Sets a parameter as the user. The host passes the value on to the audio thread.</summary>
    void PerformEdit(uint id, double normalized);

    void EndEdit(uint id);

    /// <summary>Says that something other than a parameter has changed, and that the project needs saving.</summary>
    void MarkDirty();

    /// <summary>Tells the host of any titles, or a latency, that have changed.</summary>
    void Announce();
}
