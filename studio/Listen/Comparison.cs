using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Songs;
using Ussr.Songs.Listening;
using Ussr.Songs.Preview;
using Ussr.Studio.Shell;
using Ussr.Studio.Stems;

namespace Ussr.Studio.Listen;

/// <summary>The switch among a release, its master and the soloed object's true stem.</summary>
internal sealed class Comparison : ObservableObject, IDisposable
{
    private const int MasterKey = -1;

    private readonly Hearing _hearing;
    private readonly Findings _song;
    private readonly Activities _activities;
    private readonly Messages _messages;
    private readonly CancellationTokenSource _closing = new();

    /// <summary>Each is read when it is first asked for. The key is a stem's index.</summary>
    private readonly Dictionary<int, Task<Spool>> _originals = [];

    private Source _source;
    private int? _wanted;

    public Comparison(Hearing hearing, Findings song, Activities activities, Messages messages)
    {
        (_hearing, _song, _activities, _messages) = (hearing, song, activities, messages);
        hearing.Desk.Changed += Follow;
    }

    private enum Source { Release, Master, Stem }

    public bool IsRelease
    {
        get => _source == Source.Release;
        set => Choose(Source.Release, value);
    }

    public bool IsMaster
    {
        get => _source == Source.Master;
        set => Choose(Source.Master, value);
    }

    public bool IsStem
    {
        get => _source == Source.Stem;
        set => Choose(Source.Stem, value);
    }

    public string MasterTitle => (_song.Contents?.Master ?? _song.Song.Master) is null ? "Stems' sum" : "Master";

    /// <summary>Call it once the hearing has stopped playing.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        foreach (Task<Spool> original in _originals.Values.Where(original => original.IsCompletedSuccessfully))
            original.Result.Dispose();
    }

    private void Choose(Source source, bool isChosen)
    {
        if (!isChosen || source == _source) return;
        _source = source;

        // The release then plays the same object alone, which is what the stem is to be compared with.
        if (source == Source.Stem)
            _hearing.Desk.SoloAlone(_hearing.Desk.Soloed?.Index ?? _hearing.Quality.Worst?.Stem ?? 0);
        Follow();
    }

    private void Follow()
    {
        if (_source == Source.Stem && _hearing.Desk.Soloed is null) _source = Source.Release;
        OnPropertyChanged(string.Empty);
        int? wanted =
            _source switch { Source.Master => MasterKey, Source.Stem => _hearing.Desk.Soloed?.Index, _ => null };
        if (wanted == _wanted) return;
        _wanted = wanted;
        if (wanted is { } key) _messages.Run(() => Play(key));
        else _hearing.Playback.Switch(_hearing.Release);
    }

    private async Task Play(int key)
    {
        try
        {
            Spool original = await (_originals.GetValueOrDefault(key) ?? (_originals[key] = Read(key)));
            if (_closing.IsCancellationRequested) original.Dispose();
            else if (key == _wanted) _hearing.Playback.Switch(original);
        }
        catch when (!_closing.IsCancellationRequested)
        {
            // The switch must never show what is not being heard.
            _originals.Remove(key);
            if (key == _wanted) IsRelease = true;
            throw;
        }
    }

    private Task<Spool> Read(int key)
    {
        NamedObject stem = Array.Find(_hearing.Release.Song.Stems, one => one.Index == key);
        return _activities.Run(
            key == MasterKey ? "Reading the master" : $"Reading {stem.Name}",
            (progress, stop) =>
            {
                var work = new Work(progress, stop);
                if (key == MasterKey) return Originals.Mix(_song.Song, _hearing.Release.Waveform, work);
                using var release = new DecodedSound(_hearing.Mix, work);
                return Originals.Stem(_song.Song, _song.Fit ?? SongFit.Of(_song.Song, work), stem, release, work);
            },
            stop: _closing.Token);
    }
}
