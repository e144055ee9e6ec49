using System.Runtime.CompilerServices;
using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>
/// What has become of the sidecar file. Ready is loaded (decoder) or completely written (encoder); Flawed is written
/// while a send had a fault.
/// </summary>
public enum SidecarState { None, Writing, Ready, Failed, Reading, Flawed }

/// <summary>
/// The memory that one plugin shares with its editor. The two live in different modules, each with its own
/// garbage collector, so it holds no references. <see cref="PluginLink"/> and <see cref="EditorLink"/> are its ends.
/// </summary>
internal struct LinkBlock
{
    public const int ParameterIds = 512;

    // These two stay first in every version.
    public int Version;
    public int SizeBytes;
    public Guid EffectId;

    // From the plugin.
    public int SampleRate;
    public int BlocksProcessed;
    public int Run;
    public AutomationTiming HostTiming;
    public bool RefusedNewerState;
    public ParameterValues Values;
    public Published<EncoderReport> EncoderReport;
    public Published<PassSummary> LastPass;
    public Published<DecoderReport> DecoderReport;
    public Published<SendReport> SendReport;
    public Published<SendRoster> SendRoster;
    public PerObject<float> Peaks;
    public float OutputPeakLeft;
    public float OutputPeakRight;
    public PerObject<Published<NameText>> Names;
    public Published<NotesBytes> Notes;
    public Published<NotesBytes> ChosenNotes;
    public SidecarState SidecarState;
    public Published<LongText> SidecarPath;
    public Published<LongText> SidecarMessage;

    // From the editor.
    public RequestQueue Requests;
    public PerObject<Published<NameText>> RequestedNames;
    public Published<LongText> RequestedSidecarPath;
    public Published<NotesBytes> RequestedNotes;

    // An audition's code, and above it the run that it is latched for, or 0.
    public long Audition;
    public long AuditionEndsAtTick;
}

[InlineArray(Format.MaxObjects)]
internal struct PerObject<T>
{
    private T _first;
}

/// <summary>Normalised values, by id.</summary>
[InlineArray(LinkBlock.ParameterIds)]
internal struct ParameterValues
{
    private double _first;
}
