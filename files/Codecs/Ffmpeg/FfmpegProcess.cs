using System.ComponentModel;
using System.Diagnostics;

namespace Ussr.Files.Codecs.Ffmpeg;

/// <summary>An ffmpeg that reads files, and writes into a pipe or another file.</summary>
internal sealed class FfmpegProcess : IDisposable
{
    /// <summary>How long standard error is waited for. Anything that a launcher left running keeps it open.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly Task _complaints;
    private volatile string? _firstComplaint;

    private FfmpegProcess(Process process)
    {
        _process = process;
        StreamReader errors = process.StandardError;
        _complaints = Task.Factory.StartNew(() => ReadComplaints(errors), TaskCreationOptions.LongRunning);
    }

    public static bool IsInstalled => InstalledProgram.Find("ffmpeg") is not null;

    public Stream Output => _process.StandardOutput.BaseStream;

    public string? FirstComplaint
    {
        get
        {
            _complaints.Wait(LastWords);
            return _firstComplaint;
        }
    }

    /// <summary>Null if there is no ffmpeg that runs.</summary>
    /// <param name="path">The file.</param>
    /// <param name="output">The options that say what is wanted of it.</param>
    public static FfmpegProcess? Start(string path, params string[] output) => Launch([path], [.. output, "-"]);

    /// <summary>The same, for a new file that is made of one or more.</summary>
    public static FfmpegProcess? StartWriting(string[] paths, string[] output, string outputPath) =>
        Launch(paths, [.. output, "-y", "file:" + Path.GetFullPath(outputPath)]);

    /// <summary>Whether ffmpeg lists its encoders, and this one is not among them.</summary>
    public static bool Lacks(string encoder)
    {
        using FfmpegProcess? ffmpeg = Launch([], ["-encoders"]);
        string list = ffmpeg is null ? "" : new StreamReader(ffmpeg.Output).ReadToEnd();
        return list.Length > 0 && !list.Contains($" {encoder} ", StringComparison.Ordinal);
    }

    private static FfmpegProcess? Launch(string[] paths, string[] output)
    {
        // The prefix and the white list keep a file's name, or a playlist inside it, from reaching the network.
        // Left to guess, ffmpeg would call any six channels 5.1.
        static string[] Input(string path) =>
            ["-protocol_whitelist", "file", "-guess_layout_max", "0", "-i", "file:" + Path.GetFullPath(path)];
        string[] arguments = ["-nostdin", "-v", "error", .. paths.SelectMany(Input), .. output];
        if (InstalledProgram.Find("ffmpeg") is not { } program)
            return null;
        try
        {
            var start = new ProcessStartInfo(program, arguments);
            start.RedirectStandardOutput = start.RedirectStandardError = start.CreateNoWindow = true;
            return Process.Start(start) is { } process ? new FfmpegProcess(process) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Waits for the end.</summary>
    public bool Succeeded(CancellationToken cancellation = default)
    {
        while (!_process.WaitForExit(TimeSpan.FromMilliseconds(50)))
            cancellation.ThrowIfCancellationRequested();
        return _process.ExitCode == 0;
    }

    public void Dispose()
    {
        // What was started may be a launcher. An ffmpeg that it has let go of ends when it finds the pipe closed.
        _process.StandardOutput.Dispose();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _complaints.Wait(LastWords);
        _process.Dispose();
    }

    private void ReadComplaints(StreamReader errors)
    {
        _firstComplaint = errors.ReadLine()?.Split(["] ", ": "], StringSplitOptions.TrimEntries)[^1];
        errors.BaseStream.CopyTo(Stream.Null);
    }
}
