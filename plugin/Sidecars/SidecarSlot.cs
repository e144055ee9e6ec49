using Ussr.Files.Containers;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sidecars;

/// <summary>
/// The sidecar that a decoder has loaded. The audio thread says which file it is reading, and a replaced file is freed
/// only once that is another (a hazard pointer), so neither side waits.
/// </summary>
/// <param name="link">Where to show the file.</param>
/// <param name="loaded">Told of each file's sample rate, or of none, before the audio thread can see the file.</param>
internal sealed class SidecarSlot(PluginLink link, Action<int?> loaded) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly List<SidecarFile> _replaced = [];
    private SidecarFile _current = SidecarFile.None;
    private SidecarFile _inUse = SidecarFile.None;
    private SongReading? _reading;

    /// <summary>Kept even when the file is missing, so that saving a project does not forget it.</summary>
    public string FilePath => Volatile.Read(ref _current).FilePath;

    /// <summary>
    /// UI thread. Reads a sidecar at once, because a host may start to render as soon as a project has loaded. A
    /// song's own file is read in the background: see <see cref="Await"/>.
    /// </summary>
    public void Load(string path)
    {
        _reading?.Dispose();
        _reading = null;
        bool isSong = SongData.IsSong(path);
        Take(isSong ? SidecarFile.Pending(path) : SidecarFile.Read(path));
        if (isSong) _reading = new SongReading(path, Take);
    }

    /// <summary>UI thread. Gives a song that is being read some time to finish.</summary>
    public void Await(TimeSpan patience) => _reading?.Await(patience);

    /// <summary>Audio thread. The file stays valid until the next call.</summary>
    public SidecarFile Acquire()
    {
        while (Volatile.Read(ref _current) is var file && file != _inUse) Interlocked.Exchange(ref _inUse, file);
        return _inUse;
    }

    /// <summary>Not for the audio thread.</summary>
    public void FreeReplaced()
    {
        lock (_gate)
        {
            for (int index = _replaced.Count - 1; index >= 0; index--)
            {
                if (_replaced[index] == Volatile.Read(ref _inUse)) continue;
                _replaced[index].Dispose();
                _replaced.RemoveAt(index);
            }
        }
    }

    public void Dispose()
    {
        _reading?.Dispose();
        foreach (SidecarFile file in _replaced) file.Dispose();
        _current.Dispose();
    }

    private void Take(SidecarFile file)
    {
        if (file.Problem != SidecarProblem.None)
            Log.Write($"The sidecar {file.FilePath} was not loaded. {file.Message}");

        // The latency stays as it is meanwhile, since a host that restores a state often names the same song again.
        if (!file.IsPending) loaded(file.Sidecar?.SampleRate);
        lock (_gate)
        {
            _replaced.Add(Interlocked.Exchange(ref _current, file));
            link.SetSidecar(StateOf(file), file.FilePath, file.Message);
        }
        FreeReplaced();
    }

    private static SidecarState StateOf(SidecarFile file) =>
        file.Sidecar is not null ? SidecarState.Ready
        : file.IsPending ? SidecarState.Reading
        : file.Problem == SidecarProblem.None ? SidecarState.None : SidecarState.Failed;
}
