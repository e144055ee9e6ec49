using System.Collections.Concurrent;
using Ussr.Songs.Listening;

namespace Ussr.Studio.Audio;

/// <summary>
/// Plays one sound at a time. A thread of its own reads and decodes a little ahead of the speaker, and is the only
/// one to touch the sounds. The window's thread gives it orders, which never wait.
/// </summary>
internal sealed class Playback : IDisposable
{
    /// <summary>It bridges a garbage collection, and is how late a fader is heard.</summary>
    private const double LeadSeconds = 0.08;

    private const int NapMilliseconds = 5;

    private readonly BlockingCollection<Action> _orders = [];
    private readonly double[] _left = new double[DecodedSound.BlockSamples];
    private readonly double[] _right = new double[DecodedSound.BlockSamples];
    private readonly ISpeaker _speaker;
    private readonly Feed _feed;
    private readonly Action<ISound, int, (float Left, float Right)> _played;
    private readonly Thread _thread;
    private ISound _sound;
    private volatile State _state = new(IsPlaying: false, Seconds: 0, Failure: null);

    /// <param name="speaker">Not in use elsewhere.</param>
    /// <param name="sound">The first.</param>
    /// <param name="played">Told of each block's length and peaks, on the playing thread.</param>
    public Playback(ISpeaker speaker, ISound sound, Action<ISound, int, (float Left, float Right)> played)
    {
        (_speaker, _feed, _sound, _played) = (speaker, new Feed(speaker), sound, played);
        _thread = new Thread(Run) { IsBackground = true, Name = "ussr-play", Priority = ThreadPriority.AboveNormal };
        _thread.Start();
        Order(() => Restart(0, isPlaying: false));
    }

    public State Now => _state;

    public void Play() => Order(() => Restart(_sound.Position < _sound.Length ? Halt() : 0, isPlaying: true));

    public void Pause() => Order(() => Restart(Halt(), isPlaying: false));

    public void Seek(double seconds) => Order(() => Restart(seconds, _state.IsPlaying));

    /// <summary>Goes on from the same moment of another sound.</summary>
    public void Switch(ISound sound) => Order(() =>
    {
        if (sound == _sound) return;
        double seconds = Halt();
        _sound = sound;
        Restart(seconds, _state.IsPlaying);
    });

    public void SetGain(double gain) => Order(() => _feed.Gain = gain);

    /// <summary>Runs between two blocks.</summary>
    public void Order(Action order) => _orders.Add(order);

    public void Dispose()
    {
        Pause();
        _orders.CompleteAdding();
        _thread.Join();
        _orders.Dispose();
    }

    private void Run()
    {
        while (!_orders.IsCompleted)
        {
            try
            {
                bool isHungry = _state.IsPlaying && _sound.Position < _sound.Length
                    && _feed.WaitingSamples < LeadSeconds * _sound.SampleRate;
                int wait = isHungry ? 0 : _state.IsPlaying ? NapMilliseconds : Timeout.Infinite;
                if (_orders.TryTake(out Action? order, wait)) order();
                else if (isHungry) SendBlock();
                if (_state.IsPlaying) Note();
            }
            catch (Exception error)
            {
                _state = _state with { IsPlaying = false, Failure = error.Message };
            }
        }
    }

    private void SendBlock()
    {
        int count = _sound.Read(_left, _right);
        _played(_sound, count, _feed.Send(_left.AsSpan(0, count), _right.AsSpan(0, count)));
    }

    private void Note()
    {
        long heard = _sound.Position - _feed.WaitingSamples;
        _state = new State(heard < _sound.Length, (double)heard / _sound.SampleRate, Failure: null);
    }

    /// <summary>Returns the moment that was last heard.</summary>
    private double Halt() => (double)(_sound.Position - _feed.Stop()) / _sound.SampleRate;

    private void Restart(double seconds, bool isPlaying)
    {
        _feed.Stop();
        _sound.Position = Math.Clamp((long)Math.Round(seconds * _sound.SampleRate), 0, _sound.Length);
        _feed.Start(fades: _sound.Position > 0);
        string? failure = _speaker.Open(_sound.SampleRate);
        _state = new State(isPlaying && failure is null, (double)_sound.Position / _sound.SampleRate, failure);
    }

    /// <param name="IsPlaying">It ends with the sound.</param>
    /// <param name="Seconds">The moment that is being heard.</param>
    /// <param name="Failure">Why nothing can be played, if so.</param>
    internal sealed record State(bool IsPlaying, double Seconds, string? Failure);
}
