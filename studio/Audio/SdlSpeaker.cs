using SDL;
using static SDL.SDL3;

namespace Ussr.Studio.Audio;

/// <summary>
/// The system's output, through SDL, which follows a change of device and converts the rate. The device's own thread
/// runs no code of ours, so a garbage collection cannot stop it.
/// </summary>
internal sealed unsafe class SdlSpeaker : ISpeaker, IDisposable
{
    private const int FrameBytes = 2 * sizeof(float);

    private SDL_AudioStream* _stream;

    public int QueuedSamples => _stream is null ? 0 : Math.Max(0, SDL_GetAudioStreamQueued(_stream)) / FrameBytes;

    public string? Open(int sampleRate)
    {
        var format = new SDL_AudioSpec { format = SDL_AudioFormat.SDL_AUDIO_F32LE, channels = 2, freq = sampleRate };
        try
        {
            bool isReady = _stream is null ? Start(&format) : SDL_SetAudioStreamFormat(_stream, &format, null);
            return isReady ? null : SDL_GetError() ?? "";
        }
        catch (DllNotFoundException)
        {
            return "The library SDL3 is missing from Studio's folder";
        }
    }

    public void Queue(ReadOnlySpan<float> interleaved)
    {
        fixed (float* samples = interleaved)
            SDL_PutAudioStreamData(_stream, (nint)samples, interleaved.Length * sizeof(float));
    }

    public void Clear() => SDL_ClearAudioStream(_stream);

    public void Dispose()
    {
        if (_stream is not null) SDL_Quit();
        _stream = null;
    }

    private bool Start(SDL_AudioSpec* format)
    {
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1"u8);
        SDL_SetHint(SDL_HINT_APP_NAME, "USSR Studio"u8);
        SDL_SetHint(SDL_HINT_AUDIO_DEVICE_SAMPLE_FRAMES, "512"u8);
        if (!SDL_Init(SDL_InitFlags.SDL_INIT_AUDIO)) return false;
        _stream = SDL_OpenAudioDeviceStream(SDL_AUDIO_DEVICE_DEFAULT_PLAYBACK, format, null, 0);
        return _stream is not null && SDL_ResumeAudioStreamDevice(_stream);
    }
}
