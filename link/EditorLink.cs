using Ussr.Dsp;

namespace Ussr.Link;

/// <summary>An editor's end of the link to its plugin. For the editor's thread only.</summary>
public sealed unsafe class EditorLink
{
    private const int AuditionLeaseMilliseconds = 1000;

    private readonly LinkBlock* _block;

    // Requests wait here while the host is too busy to empty the ring, so that no end of an edit is ever lost.
    private readonly Queue<Request> _backlog = new();

    private (int Revision, ArtistNotes Value) _notes = (0, ArtistNotes.None), _chosenNotes = (0, ArtistNotes.None);

    /// <param name="address">A <see cref="PluginLink.Address"/> that outlives this object's use.</param>
    /// <exception cref="InvalidOperationException">The plugin is of another version.</exception>
    public EditorLink(nint address)
    {
        _block = (LinkBlock*)address;
        if (_block->Version != EditorApi.CurrentVersion || _block->SizeBytes != sizeof(LinkBlock))
            throw new InvalidOperationException("The editor and the plugin are of different versions: reinstall USSR.");
        Effect = EffectSpec.All.Single(effect => effect.Id == _block->EffectId);
    }

    public EffectSpec Effect { get; }

    /// <summary>In Hz; 0 until the host has said.</summary>
    public int SampleRate => _block->SampleRate;

    /// <summary>Stands still while the host is not running the plugin.</summary>
    public int BlocksProcessed => Volatile.Read(ref _block->BlocksProcessed);

    /// <summary>Changes whenever the transport starts.</summary>
    public int Run => Volatile.Read(ref _block->Run);

    public AutomationTiming HostTiming => _block->HostTiming;

    /// <summary>Whether the host offered a later version's settings, and none have been made or loaded since.</summary>
    public bool RefusedNewerState => _block->RefusedNewerState;

    public EncoderReport EncoderReport => _block->EncoderReport.Read();

    public PassSummary LastPass => _block->LastPass.Read();

    public DecoderReport DecoderReport => _block->DecoderReport.Read();

    public SendReport SendReport => _block->SendReport.Read();

    public SendRoster SendRoster => _block->SendRoster.Read();

    /// <summary>Whether the plugin has acted on every request, so that its values are up to date.</summary>
    public bool IsSettled => _backlog.Count == 0 && _block->Requests.IsEmpty;

    /// <summary>Changes whenever <see cref="Sidecar"/> does.</summary>
    public int SidecarRevision => _block->SidecarPath.Revision;

    public (SidecarState State, string Path, string Message) Sidecar =>
        (_block->SidecarState, _block->SidecarPath.Read().ToString(), _block->SidecarMessage.Read().ToString());

    /// <summary>The song's notes, as they are sent or received. It is the same object until they change.</summary>
    public ArtistNotes Notes => Latest(ref _block->Notes, ref _notes);

    /// <summary>The part of them that the encoder's user has chosen.</summary>
    public ArtistNotes ChosenNotes => Latest(ref _block->ChosenNotes, ref _chosenNotes);

    public double Value(uint id) => Volatile.Read(ref _block->Values[(int)id]);

    /// <summary>Untrusted bytes that should be UTF-8; empty when unnamed.</summary>
    public byte[] Name(int index) => _block->Names[index].Read().ToArray();

    /// <summary>An object's largest sample since the last call.</summary>
    public float TakePeak(int index) => Interlocked.Exchange(ref _block->Peaks[index], 0);

    /// <summary>The output's largest samples since the last call.</summary>
    public (float Left, float Right) TakeOutputPeaks() =>
        (Interlocked.Exchange(ref _block->OutputPeakLeft, 0), Interlocked.Exchange(ref _block->OutputPeakRight, 0));

    public void BeginEdit(uint id) => Send(new Request(RequestKind.BeginEdit, id));

    public void PerformEdit(uint id, double normalized) => Send(new Request(RequestKind.PerformEdit, id, normalized));

    public void EndEdit(uint id) => Send(new Request(RequestKind.EndEdit, id));

    public void Rename(int index, string name)
    {
        _block->RequestedNames[index].Write(NameText.From(name));
        Send(new Request(RequestKind.Rename, (uint)index));
    }

    public void ChooseSidecar(string path)
    {
        _block->RequestedSidecarPath.Write(LongText.From(path));
        Send(new Request(RequestKind.ChooseSidecar));
    }

    public void ChooseNotes(ArtistNotes notes)
    {
        _block->RequestedNotes.Write(NotesBytes.From(notes.Bytes));
        Send(new Request(RequestKind.ChooseNotes));
    }

    /// <summary>Starts, renews or ends an audition. It lapses a second after the last call.</summary>
    /// <param name="audition">What to play.</param>
    /// <param name="latchedRun">If it is latched, the <see cref="Run"/> that it must not outlast.</param>
    public void Hold(Audition audition, int? latchedRun = null)
    {
        Volatile.Write(ref _block->Audition, (long)(latchedRun ?? 0) << 32 | (uint)audition.Code);
        Volatile.Write(ref _block->AuditionEndsAtTick, Environment.TickCount64 + AuditionLeaseMilliseconds);
    }

    /// <summary>Sends the requests that found the ring full.</summary>
    public void Flush()
    {
        while (_backlog.TryPeek(out Request request) && _block->Requests.TryAdd(request)) _backlog.Dequeue();
    }

    private static ArtistNotes Latest(ref Published<NotesBytes> published, ref (int Revision, ArtistNotes Value) known)
    {
        if (published.Revision != known.Revision) known = (published.Revision, published.Read().Read());
        return known.Value;
    }

    private void Send(Request request)
    {
        _backlog.Enqueue(request);
        Flush();
    }
}
