namespace Ussr.Studio.Audio;

/// <summary>A queue of stereo samples that a sound card empties. One thread at a time may use it.</summary>
internal interface ISpeaker
{
    /// <summary>In each channel.</summary>
    int QueuedSamples { get; }

    /// <summary>Makes it ready for samples at a rate. What is queued already keeps its own.</summary>
    /// <returns>Why nothing can be played; null if all is well.</returns>
    string? Open(int sampleRate);

    void Queue(ReadOnlySpan<float> interleaved);

    void Clear();
}
