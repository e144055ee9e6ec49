using Ussr.Studio.Audio;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Tests;

/// <summary>Dialogs that give the paths that a test has lined up, and are cancelled when there are none.</summary>
internal sealed class FakeDesktop : IDesktop
{
    public Queue<string> Answers { get; } = [];

    public List<string> Suggestions { get; } = [];

    public List<string> Shown { get; } = [];

    public Task<string[]> PickFiles(string title, FileFilter filter, bool allowsMany = false) =>
        Task.FromResult<string[]>(Answers.TryDequeue(out string? path) ? [path] : []);

    public Task<string?> PickFolder(string title) =>
        Task.FromResult(Answers.TryDequeue(out string? path) ? path : null);

    public Task<string?> PickNewFile(string title, string suggestedPath, FileFilter filter)
    {
        Suggestions.Add(suggestedPath);
        return PickFolder(title);
    }

    public Task Show(string path)
    {
        Shown.Add(path);
        return Task.CompletedTask;
    }
}

/// <summary>A sound card that takes only as many samples as a test asks for.</summary>
internal sealed class FakeSpeaker : ISpeaker
{
    private readonly Lock _gate = new();
    private readonly List<float> _queue = [];

    public string? Failure { get; set; }

    public int SampleRate { get; private set; }

    public int QueuedSamples
    {
        get
        {
            lock (_gate) return _queue.Count / 2;
        }
    }

    public string? Open(int sampleRate)
    {
        SampleRate = sampleRate;
        return Failure;
    }

    public void Queue(ReadOnlySpan<float> interleaved)
    {
        lock (_gate) _queue.AddRange(interleaved);
    }

    public void Clear()
    {
        lock (_gate) _queue.Clear();
    }

    /// <summary>Interleaved.</summary>
    public float[] Take(int samples)
    {
        List<float> taken = [];
        while (taken.Count < 2 * samples)
        {
            Assert.True(SpinWait.SpinUntil(() => QueuedSamples > 0, TimeSpan.FromSeconds(30)), "Nothing is playing.");
            lock (_gate)
            {
                int count = Math.Min(_queue.Count, 2 * samples - taken.Count);
                taken.AddRange(_queue[..count]);
                _queue.RemoveRange(0, count);
            }
        }
        return [.. taken];
    }
}
