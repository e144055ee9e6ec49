using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>What a user does in an editor. A plugin gets these calls on the host's UI thread.</summary>
public interface IEditorRequests
{
    void BeginEdit(uint id);

    void PerformEdit(uint id, double normalized);

    void EndEdit(uint id);

    /// <summary>Names one of the encoder's stems, or a send. An empty name removes it.</summary>
    void Rename(int index, ReadOnlySpan<byte> utf8);

    /// <summary>The sidecar to read (decoder) or write (encoder). An empty path means none.</summary>
    void ChooseSidecar(string path);

    /// <summary>The presets, colours and terms that the encoder is to send.</summary>
    void ChooseNotes(ArtistNotes notes);
}
