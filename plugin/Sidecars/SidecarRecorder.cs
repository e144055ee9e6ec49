using System.Runtime.InteropServices;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sidecars;

internal enum RecorderState { Off, NoPath, Armed, Writing, Written, Failed, Overflowed, Flawed }

/// <summary>
/// Takes an encoder's records on the audio thread and puts them in a file on the worker. A file appears only when it
/// is whole; anything else ends in a state that says so, and a line in the log.
/// </summary>
/// <param name="link">Where the editor sees the state.</param>
/// <param name="ringBytes">The default holds a minute of 16 stems at the highest rate.</param>
internal sealed class SidecarRecorder(PluginLink link, int ringBytes = 16 << 20) : ISidecarSink, IDisposable
{
    private const string Extension = ".ussr";
    private const string OverflowText = "The disk fell too far behind the render. Render more slowly.";
    private const string FlawText = "A send had a fault while it was written. Mend that, and bounce again.";
    private const string EarlyText =
        "The pass ended while the music was playing. Unless the song ends there, bounce all of it again.";

    private readonly Lock _showing = new();
    private volatile MessageRing? _ring;
    private volatile string _path = "";
    private volatile RecorderState _outcome;
    private int _passesWithoutRoom;

    // The audio thread's own.
    private bool _isOpen;

    // The worker's own.
    private byte[]? _body;
    private SidecarDraft? _draft;
    private string _draftPath = "";

    public string FilePath => _path;

    /// <summary>UI thread. Adds the extension if absent, so that no other kind of file is moved aside.</summary>
    public void ChooseFile(string path)
    {
        if (path.Length > 0 && !path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)) path += Extension;
        if (path == _path) return;
        if (path.Length > 0) _ring ??= new MessageRing(ringBytes);
        _path = path;
        if (_outcome != RecorderState.Writing) Show(RecorderState.Off, path);
    }

    /// <summary>Any thread.</summary>
    public RecorderState StateWhen(bool isArmed) => _outcome switch
    {
        RecorderState.Writing => RecorderState.Writing,
        RecorderState.Off or RecorderState.Written or RecorderState.Flawed when isArmed =>
            _path.Length > 0 ? RecorderState.Armed : RecorderState.NoPath,
        var outcome => outcome,
    };

    /// <summary>Audio thread, once there is a path.</summary>
    public void Start(int sampleRate)
    {
        _isOpen = TrySend(MessageKind.Start, MemoryMarshal.AsBytes([sampleRate]));
        if (!_isOpen) Interlocked.Increment(ref _passesWithoutRoom);
    }

    /// <summary>Audio thread.</summary>
    public void Write(ReadOnlySpan<byte> record)
    {
        if (_isOpen && !TrySend(MessageKind.Record, record)) End(MessageKind.Overflow);
    }

    /// <summary>Audio thread. Stands for the records of hops that the encoder was not given.</summary>
    public void WriteSilence(int frames)
    {
        if (_isOpen && !TrySend(MessageKind.Silence, MemoryMarshal.AsBytes([frames]))) End(MessageKind.Overflow);
    }

    /// <summary>Audio thread. There is always room for this.</summary>
    public void End(MessageKind ending)
    {
        if (_isOpen) _ring?.TryWrite(ending, [], keepFreeBytes: 0);
        _isOpen = false;
    }

    /// <summary>Worker thread.</summary>
    public void Drain()
    {
        if (_ring is not { } ring) return;
        _body ??= new byte[Sidecar.MaxRecordBytes];
        while (ring.TryRead(_body, out MessageKind kind, out int length))
        {
            try
            {
                Handle(kind, _body.AsSpan(0, length));
            }
            catch (Exception error) when (IsAboutTheFile(error))
            {
                Fail(RecorderState.Failed, error.Message);
            }
        }
        if (_draft is null && Interlocked.Exchange(ref _passesWithoutRoom, 0) > 0)
            Fail(RecorderState.Overflowed, OverflowText);
    }

    public void Dispose()
    {
        DropDraft();
        _ring?.Dispose();
    }

    /// <summary>Whether an exception is what a bad path or a bad disk gives.</summary>
    private static bool IsAboutTheFile(Exception error) => error
        is InputException or IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    private bool TrySend(MessageKind kind, ReadOnlySpan<byte> body) =>
        _ring is { } ring && ring.TryWrite(kind, body, keepFreeBytes: MessageRing.HeadBytes);

    private void Handle(MessageKind kind, ReadOnlySpan<byte> body)
    {
        if (kind == MessageKind.Start)
        {
            _draftPath = _path;
            _draft = new SidecarDraft(_draftPath, MemoryMarshal.Read<int>(body));
            Show(RecorderState.Writing, _draftPath);
            return;
        }

        // With no draft, this is the rest of a pass that has already failed.
        if (_draft is null) return;
        switch (kind)
        {
            case MessageKind.Record:
                _draft.Add(body);
                break;
            case MessageKind.Silence:
                _draft.AddSilence(MemoryMarshal.Read<int>(body));
                break;
            case MessageKind.Finish:
                string description = _draft.Commit();
                DropDraft();
                Show(RecorderState.Written, _draftPath, description);
                break;
            case MessageKind.FinishFlawed or MessageKind.FinishEarly:
                string flaw = kind == MessageKind.FinishEarly ? EarlyText : FlawText;
                _draft.Commit();
                DropDraft();
                Log.Write($"The sidecar {_draftPath} is flawed. {flaw}");
                Show(RecorderState.Flawed, _draftPath, flaw);
                break;
            case MessageKind.Discard:
                DropDraft();
                Show(RecorderState.Off, _path);
                break;
            case MessageKind.Overflow:
                Fail(RecorderState.Overflowed, OverflowText);
                break;
            default:
                Fail(RecorderState.Failed, "The encoder stopped after an internal error.");
                break;
        }
    }

    private void Fail(RecorderState state, string cause)
    {
        Log.Write($"The sidecar {_draftPath} was not written. {cause}");
        DropDraft();
        Show(state, _draftPath, cause);
    }

    private void DropDraft()
    {
        try
        {
            _draft?.Dispose();
        }
        catch (Exception error) when (IsAboutTheFile(error))
        {
            Log.Write($"A part of the sidecar {_draftPath} was left behind. {error.Message}");
        }
        _draft = null;
    }

    private void Show(RecorderState state, string path, string message = "")
    {
        SidecarState shown = state switch
        {
            RecorderState.Off => SidecarState.None,
            RecorderState.Writing => SidecarState.Writing,
            RecorderState.Written => SidecarState.Ready,
            RecorderState.Flawed => SidecarState.Flawed,
            _ => SidecarState.Failed,
        };
        lock (_showing)
        {
            _outcome = state;
            link.SetSidecar(shown, path, message);
        }
    }
}
