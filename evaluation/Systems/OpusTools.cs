using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Ussr.Files.Codecs;

namespace Ussr.Evaluation.Systems;

/// <summary>Either opusenc with opusdec, or ffmpeg as both.</summary>
internal sealed record OpusTools(string Encoder, string Decoder)
{
    private bool IsFfmpeg => Encoder == Decoder;

    public static OpusTools? Find()
    {
        if (InstalledProgram.Find("opusenc") is { } encoder && InstalledProgram.Find("opusdec") is { } decoder)
            return new OpusTools(encoder, decoder);
        return InstalledProgram.Find("ffmpeg") is { } ffmpeg ? new OpusTools(ffmpeg, ffmpeg) : null;
    }

    public void Encode(string wav, string opus, int kbps) => Run(Encoder, IsFfmpeg
        ? ["-nostdin", "-v", "error", "-y", "-i", wav, "-c:a", "libopus", "-b:a", $"{kbps}k", opus]
        : ["--quiet", "--padding", "0", "--bitrate", $"{kbps}", wav, opus]);

    public void Decode(string opus, string wav, int sampleRate)
    {
        string rate = sampleRate.ToString(CultureInfo.InvariantCulture);
        Run(Decoder, IsFfmpeg
            ? ["-nostdin", "-v", "error", "-y", "-c:a", "libopus", "-i", opus, "-ar", rate, "-c:a", "pcm_f32le", wav]
            : ["--quiet", "--float", "--rate", rate, opus, wav]);
    }

    private static void Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardError = true, CreateNoWindow = true };
        try
        {
            using Process process = Process.Start(start) ?? throw new Win32Exception();
            string complaint = process.StandardError.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                throw new OpusException($"{program} failed: {complaint.Trim().Split('\n')[0]}");
        }
        catch (Win32Exception error)
        {
            throw new OpusException($"{program} cannot be started: {error.Message}");
        }
    }
}

/// <summary>An Opus tool failed, which costs a comparison only that system.</summary>
internal sealed class OpusException(string message) : Exception(message);
