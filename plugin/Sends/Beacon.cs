using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Ussr.Dsp;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Sends;

/// <summary>
/// Lets an encoder learn of sends that its host has put in another process. Sends that play with no encoder in reach
/// keep writing a file beside the log: a place on the timeline, and whether each sample from there rose or fell. Any
/// host may have written it, so it counts only for a mix that holds that sound at that place. Worker threads.
/// </summary>
internal static class Beacon
{
    private const int LightMilliseconds = 250, SentSamples = 1 << 14;

    /// <summary>A send may be as early as any stem, and a host may round its position.</summary>
    private const int Lags = Encoder.MaxStemLeadSamples + (2 * Transport.JitterSamples);

    /// <summary>A send shows what it played this long ago, since its track may be rendered ahead of the mix.</summary>
    private const int AgeSeconds = 2;

    /// <summary>Two in three of the test songs' stems reach this in their own mix, and none 0.14 in another.</summary>
    private const float LeastCorrelation = 0.2f;

    // Shared, since garbage that is made while a song plays would at last force a collection.
    private static readonly Lock Gate = new();
    private static readonly byte[] Message = new byte[sizeof(long) + (SentSamples * sizeof(float))];
    private static readonly float[] Left = new float[SentSamples + Lags + 1], Right = new float[Left.Length];
    private static long _nextLightTick;

    /// <summary>Changes whenever a send has written the file.</summary>
    public static DateTime LitAt => FilePath is { } path ? File.GetLastWriteTimeUtc(path) : default;

    private static string? FilePath => Log.FilePath is { } log ? log + ".unheard" : null;

    private static Span<float> Sent => MemoryMarshal.Cast<byte, float>(Message.AsSpan(sizeof(long)));

    public static void Light(SendRing send)
    {
        lock (Gate)
        {
            long position = send.Position - (AgeSeconds * send.SampleRate);
            if (Environment.TickCount64 < _nextLightTick || !TryOutline(send, position, Sent)) return;
            _nextLightTick = Environment.TickCount64 + LightMilliseconds;
            BitConverter.TryWriteBytes(Message, position);
            TryTransfer(FileAccess.Write);
        }
    }

    public static bool IsIn(SendRing mix)
    {
        lock (Gate)
        {
            Span<float> heard = Left.AsSpan(..^1);
            if (!TryTransfer(FileAccess.Read)) return false;
            if (!TryOutline(mix, BitConverter.ToInt64(Message) - Transport.JitterSamples, heard)) return false;
            for (int lag = 0; lag < Lags; lag++)
            {
                float correlation = TensorPrimitives.Dot(Sent, heard.Slice(lag, SentSamples)) / SentSamples;
                if (Math.Abs(correlation) > LeastCorrelation) return true;
            }
            return false;
        }
    }

    // False if the ring lacks that stretch, or it is silent.
    private static bool TryOutline(SendRing ring, long position, Span<float> signs)
    {
        int count = signs.Length;
        if (!ring.TryReadAt(position, Left.AsSpan(0, count + 1), Right.AsSpan(0, count + 1))) return false;
        for (int n = 0; n < count; n++) signs[n] = (Left[n + 1] + Right[n + 1]).CompareTo(Left[n] + Right[n]);
        return signs.ContainsAnyExcept(0);
    }

    private static bool TryTransfer(FileAccess access)
    {
        if (FilePath is not { } path) return false;
        try
        {
            new FileInfo(path).Directory?.Create();
            using var file = new FileStream(path, FileMode.OpenOrCreate, access, FileShare.ReadWrite, bufferSize: 0);
            if (access == FileAccess.Write) file.Write(Message);
            else file.ReadExactly(Message);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The encoder still says that stems are missing, only not why.
            return false;
        }
    }
}
