using System.Globalization;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Containers;

namespace Ussr.Plugin.Sidecars;

internal enum SidecarProblem { None, Missing, Unreadable, Newer }

/// <summary>The data of a sidecar or of a song's own file, in native memory, or the reason why there is none.</summary>
internal sealed class SidecarFile : IDisposable
{
    private NativeBytes? _bytes;

    private SidecarFile(string path) => FilePath = path;

    public static SidecarFile None { get; } = new("");

    public string FilePath { get; }

    public Sidecar? Sidecar { get; private set; }

    public SidecarProblem Problem { get; private set; }

    /// <summary>The cause of the problem, or a few words on the file.</summary>
    public string Message { get; private set; } = "";

    /// <summary>Whether it only stands for a file that is still being read.</summary>
    public bool IsPending { get; private init; }

    public static SidecarFile Pending(string path) => new(path) { IsPending = true };

    public static SidecarFile Read(string path) =>
        path.Length == 0 ? None : Read(path, file => SidecarLoader.Load(path, file.Allocate));

    /// <summary>Takes the song's embedded data or else its watermark, for which all of its audio is read.</summary>
    public static SidecarFile ReadSong(string path, CancellationToken cancellation) =>
        Read(path, file => file.ReadSong(cancellation));

    /// <summary>A sidecar's length and rate, such as "3:20, 310 kbit/s".</summary>
    public static string Describe(long frames, int sampleRate, double kbps)
    {
        long seconds = frames * Format.HopSamples / sampleRate;
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / 60}:{seconds % 60:00}, {kbps:0} kbit/s");
    }

    public void Dispose() => _bytes?.Free();

    private static SidecarProblem ProblemOf(Exception? cause) => cause switch
    {
        FileNotFoundException => SidecarProblem.Missing,
        NotSupportedException => SidecarProblem.Newer,
        _ => SidecarProblem.Unreadable,
    };

    private static SidecarFile Read(string path, Func<SidecarFile, Sidecar> read)
    {
        var file = new SidecarFile(path);
        try
        {
            Sidecar sidecar = file.Sidecar = read(file);
            file.Message = Describe(sidecar.FrameCount, sidecar.SampleRate, sidecar.Kbps);
        }
        catch (Exception error)
        {
            Exception cause = error is InputException { InnerException: { } inner } ? inner : error;
            file.Problem = ProblemOf(cause);
            file.Message = $"{char.ToUpperInvariant(cause.Message[0])}{cause.Message[1..].TrimEnd('.')}.";
            file.Dispose();
        }
        return file;
    }

    private Sidecar ReadSong(CancellationToken cancellation)
    {
        InputException? embeddedFault = null;
        try
        {
            if (EmbeddedData.Load(FilePath, Allocate) is { } embedded) return embedded;
        }
        catch (InputException fault)
        {
            embeddedFault = fault;
        }

        try
        {
            _bytes?.Free();
            using var transcript = new NativeStream(_bytes = new NativeBytes(0));
            SongData.Transcribe(FilePath, transcript, cancellation);
            return Sidecar.Parse(transcript.Written);
        }
        catch (InputException) when (embeddedFault is not null)
        {
            throw embeddedFault;
        }
    }

    private Memory<byte> Allocate(int length)
    {
        _bytes = new NativeBytes(length);
        return _bytes.Memory;
    }
}
