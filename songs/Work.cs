using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Streaming;

namespace Ussr.Songs;

/// <summary>One call's link to its caller: where its progress and warnings go, and what stops it.</summary>
internal sealed class Work(IProgress<SongProgress>? progress, CancellationToken cancellation)
{
    private SongProgress _now = new();

    public CancellationToken Cancellation => cancellation;

    public Pipeline Pipeline => new(cancellation);

    public IReadOnlyList<Remark> Warnings => _now.Warnings;

    private bool DropsWarnings { get; init; }

    /// <summary>For reading a file of our own, whose temporary name would mean nothing in a warning.</summary>
    public Work WithoutWarnings() => new(progress, cancellation) { _now = _now, DropsWarnings = true };

    /// <summary>For one of several songs, whose warnings are its own.</summary>
    public Work OnSong(string name) => new(progress, cancellation) { _now = new() { Song = name } };

    /// <summary>Starts with the warnings so far, and keeps any more to itself.</summary>
    public Work Branch() => new(progress, cancellation) { _now = _now };

    /// <summary>Keeps each warning once, however many passes meet it.</summary>
    public void Warn(params IEnumerable<Remark?> remarks)
    {
        Remark[] all = [.. Warnings.Concat(remarks.OfType<Remark>()).DistinctBy(remark => remark.Text)];
        if (all.Length > Warnings.Count && !DropsWarnings)
            Report(_now with { Warnings = all });
    }

    public void Warn(params IEnumerable<string?> texts) =>
        Warn(texts.OfType<string>().Select(text => new Remark(text)));

    /// <summary>Starts a pass. Each block that is done goes to the result, which reports about once a second.</summary>
    public Action<Block> Begin(Stage stage, long? length, int sampleRate)
    {
        double? total = length > 0 ? (double)length / sampleRate : null;
        double end = total ?? double.MaxValue;
        Report(_now with { Stage = stage, Seconds = 0, TotalSeconds = total });
        return block =>
        {
            double seconds = Math.Min((double)block.End / sampleRate, end);
            if (seconds >= Math.Min(_now.Seconds + 1, end) && seconds > _now.Seconds)
                Report(_now with { Seconds = seconds });
        };
    }

    /// <summary>Gives the files their names, unless the caller no longer wants them.</summary>
    public void Commit(OutputFiles outputs)
    {
        cancellation.ThrowIfCancellationRequested();
        outputs.Commit();
    }

    private void Report(SongProgress now)
    {
        _now = now;
        progress?.Report(now);
    }
}
