using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs;
using Ussr.Songs.Preview;
using Ussr.Songs.Projects.Drafts;

namespace Ussr.Studio.Stems;

/// <summary>Reading that a song still needs. Quicker steps have a lower rank.</summary>
internal sealed record Step(int Rank, string Key, Func<CancellationToken, object> Run, Shelf Shelf, string FailureKey);

/// <summary>What has been read of one set of files. It holds while their stamp does.</summary>
internal sealed class Shelf
{
    public string? Stamp { get; set; }

    public Dictionary<string, object> Results { get; } = [];
}

/// <summary>All that is known so far of one state of a song, and the next step to know more.</summary>
internal sealed class Findings
{
    private readonly Shelf _shelf;

    public Findings(SongDraft draft, Shelf shelf)
    {
        (Draft, Song, _shelf) = (draft, draft.Song, shelf);
        Missing = [.. draft.MissingPaths];
        if (Missing.Count > 0 || Known(0, "contents", stop => SongContents.Of(Song, stop)) is not { } contents) return;
        Contents = contents;
        try
        {
            Arrangement = new ObjectEdits(draft, contents);
        }
        catch (InputException refusal)
        {
            Failure = refusal;
            return;
        }
        Excess = contents.Excess(Objects);
        Waveforms = Known(1, "waveforms", stop => SongContents.Waveforms(Song, stop));

        // A new name or colour changes nothing in how the stems fit.
        string parts = string.Join('|', Objects.Select(stem => string.Join(',', PlacesOf(stem))));
        if (Waveforms is not null && Excess is null)
            Fit = Known(2, draft.PlacesKey + parts, stop => SongFit.Of(Song, new Work(progress: null, stop)));
    }

    public SongDraft Draft { get; }

    public Song Song { get; }

    public IReadOnlyList<string> Missing { get; }

    public SongContents? Contents { get; }

    /// <summary>Only to be read: edits go through the document.</summary>
    public ObjectEdits? Arrangement { get; }

    public IReadOnlyList<Stem> Objects => Arrangement?.Objects ?? [];

    public TooManyStemsException? Excess { get; }

    public IReadOnlyList<Waveform>? Waveforms { get; }

    public SongFit? Fit { get; }

    public Exception? Failure { get; private set; }

    public Step? Next { get; private set; }

    public double? Seconds => Contents?.Seconds ?? Waveforms?.Max(waveform => waveform.Seconds);

    public bool IsBlocked => Missing.Count > 0 || Failure is not null || Excess is not null;

    public IReadOnlyList<Waveform> MasterWaveform =>
        Contents?.Master is null || Waveforms is null ? [] : [Waveforms[0]];

    public IReadOnlyList<Waveform> WaveformsOf(Stem stem) =>
        Waveforms is { } all ? [.. PlacesOf(stem).Select(place => all[MasterWaveform.Count + place])] : [];

    private IEnumerable<int> PlacesOf(Stem stem) =>
        Contents is { Parts: var parts } ? parts.Of(stem).Select(part => parts.All.ToList().IndexOf(part)) : [];

    // Any setting may be the cause of a failure, so that is kept for this very state alone.
    private T? Known<T>(int rank, string key, Func<CancellationToken, T> run) where T : class
    {
        string failureKey = key + Draft.Json.ToJsonString();
        object? result = _shelf.Results.GetValueOrDefault(key) ?? _shelf.Results.GetValueOrDefault(failureKey);
        if (result is null) Next = new Step(rank, key, run, _shelf, failureKey);
        Failure = result as Exception;
        return result as T;
    }
}
