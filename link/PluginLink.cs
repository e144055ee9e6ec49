using System.Runtime.CompilerServices;
using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>
/// A plugin's end of the link to its editor. Unless a member says otherwise, any thread may call it, the audio
/// thread included: it neither allocates nor waits.
/// </summary>
public sealed unsafe class PluginLink
{
    // Pinned, so the editor module can keep its address for as long as this object lives.
    private readonly LinkBlock[] _memory = GC.AllocateArray<LinkBlock>(1, pinned: true);
    private bool _isDelivering;

    public PluginLink(EffectSpec effect)
    {
        Effect = effect;
        Block.Version = EditorApi.CurrentVersion;
        Block.SizeBytes = sizeof(LinkBlock);
        Block.EffectId = effect.Id;
        Block.Run = 1;
        Block.HostTiming = AutomationTiming.Output;
        foreach (ParameterSpec spec in effect.Parameters) SetValue(spec.Id, spec.ToNormalized(spec.Default));
    }

    public EffectSpec Effect { get; }

    /// <summary>What <see cref="EditorLink"/> is made from.</summary>
    public nint Address => (nint)Unsafe.AsPointer(ref Block);

    /// <summary>The window's size before scaling, saved with the project; zeros until it is resized.</summary>
    public (int Width, int Height) EditorSize { get; set; }

    /// <summary>
    /// What to play in place of the output. It lapses by itself unless the editor keeps renewing it, so a hidden or
    /// stalled editor cannot leave it in a bounce. One that is latched also ends at <see cref="BeginRun"/>.
    /// </summary>
    public Audition Audition
    {
        get
        {
            long held = Volatile.Read(ref Block.Audition), run = held >> 32;
            bool isFresh = Environment.TickCount64 < Volatile.Read(ref Block.AuditionEndsAtTick);
            return isFresh && (run == 0 || run == Block.Run) ? new Audition((int)held) : Audition.None;
        }
    }

    private ref LinkBlock Block => ref _memory[0];

    /// <summary>The transport has started. That may be a render, since a host need not say so.</summary>
    public void BeginRun() => Interlocked.Increment(ref Block.Run);

    public void SetValue(uint id, double normalized)
    {
        if (id < LinkBlock.ParameterIds) Volatile.Write(ref Block.Values[(int)id], normalized);
    }

    /// <summary>The host's rate in Hz, supported or not.</summary>
    public void SetSampleRate(int sampleRate) => Block.SampleRate = sampleRate;

    /// <summary>What <see cref="AutomationTiming.Auto"/> comes to in this host.</summary>
    public void SetHostTiming(AutomationTiming timing) => Block.HostTiming = timing;

    public void SetRefusedNewerState(bool isRefused) => Block.RefusedNewerState = isRefused;

    /// <summary>One thread at a time.</summary>
    public void SetName(int index, ReadOnlySpan<byte> utf8) => Block.Names[index].Write(NameText.From(utf8));

    /// <summary>The song's notes, as they are sent or received. One thread at a time.</summary>
    public void SetNotes(ReadOnlySpan<byte> bytes) => Block.Notes.Write(NotesBytes.From(bytes));

    /// <summary>The part of them that the encoder's user has chosen. One thread at a time.</summary>
    public void SetChosenNotes(ReadOnlySpan<byte> bytes) => Block.ChosenNotes.Write(NotesBytes.From(bytes));

    /// <summary>One thread at a time. The message is the cause of a failure, or a few words on the file.</summary>
    public void SetSidecar(SidecarState state, string path, string message = "")
    {
        Block.SidecarState = state;
        Block.SidecarMessage.Write(LongText.From(message));
        Block.SidecarPath.Write(LongText.From(path));
    }

    /// <summary>From the thread that runs the encoder.</summary>
    public void Publish(Encoder encoder, bool isAtRest)
    {
        var report = new EncoderReport { Status = encoder.Status, IsAtRest = isAtRest };
        for (int index = 0; index < Format.MaxObjects; index++) report[index] = encoder.Stem(index);
        Publish(report);
    }

    /// <summary>From the thread that runs the decoder.</summary>
    public void Publish(Decoder decoder, double? placeSeconds)
    {
        var report = new DecoderReport { Status = decoder.Status, PlaceSeconds = placeSeconds };
        for (int index = 0; index < Format.MaxObjects; index++)
            report.SetOriginalPan(index, decoder.OriginalPan(index));
        Publish(report);
    }

    public void Publish(in EncoderReport report) => Block.EncoderReport.Write(report);

    public void Publish(in PassSummary summary) => Block.LastPass.Write(summary);

    public void Publish(in DecoderReport report) => Block.DecoderReport.Write(report);

    /// <summary>One thread at a time.</summary>
    public void Publish(SendReport report) => Block.SendReport.Write(report);

    /// <summary>From the thread that runs the encoder.</summary>
    public void Publish(in SendRoster roster) => Block.SendRoster.Write(roster);

    /// <summary>An object's largest sample in this block, before gain and pan.</summary>
    public void AddPeak(int index, float peak) => Raise(ref Block.Peaks[index], peak);

    /// <summary>Call once for every block, with the largest samples of the main output.</summary>
    public void EndBlock(float peakLeft, float peakRight)
    {
        Raise(ref Block.OutputPeakLeft, peakLeft);
        Raise(ref Block.OutputPeakRight, peakRight);
        Block.BlocksProcessed++;
    }

    /// <summary>Passes on what the user has done since the last call. On the host's UI thread; allocates.</summary>
    public void Deliver(IEditorRequests plugin)
    {
        // A host may run its message loop inside one of these calls, and so call this again.
        while (!_isDelivering && Block.Requests.TryPeek(out Request request))
        {
            _isDelivering = true;
            try
            {
                Deliver(request, plugin);
            }
            finally
            {
                Block.Requests.Remove();
                _isDelivering = false;
            }
        }
    }

    private void Deliver(Request request, IEditorRequests plugin)
    {
        switch (request.Kind)
        {
            case RequestKind.BeginEdit:
                plugin.BeginEdit(request.Target);
                break;
            case RequestKind.PerformEdit:
                SetValue(request.Target, request.Value);
                plugin.PerformEdit(request.Target, request.Value);
                break;
            case RequestKind.EndEdit:
                plugin.EndEdit(request.Target);
                break;
            case RequestKind.Rename:
                plugin.Rename((int)request.Target, Block.RequestedNames[(int)request.Target].Read().ToArray());
                break;
            case RequestKind.ChooseSidecar:
                plugin.ChooseSidecar(Block.RequestedSidecarPath.Read().ToString());
                break;
            case RequestKind.ChooseNotes:
                plugin.ChooseNotes(Block.RequestedNotes.Read().Read());
                break;
        }
    }

    private static void Raise(ref float held, float peak)
    {
        if (peak > held) held = peak;
    }
}
