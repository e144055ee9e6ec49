using System.Diagnostics;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs;

namespace Ussr.Cli.Shell;

/// <summary>
/// One line on standard error, if that is a terminal and the work lasts. It leaves no trace but the work's warnings.
/// </summary>
internal sealed class ProgressBar : IProgress<SongProgress>, IDisposable
{
    private const int Cells = 30, LineWidth = 79;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.2);

    private long _lastDrawn = Stopwatch.GetTimestamp();
    private int _width, _warnings;

    /// <summary>Shows some work's progress, and lets Ctrl-C stop it.</summary>
    public static T While<T>(Func<ProgressBar, CancellationToken, T> work)
    {
        using var bar = new ProgressBar();
        return work(bar, Interruption.Token);
    }

    public void Report(SongProgress value)
    {
        if (value.Seconds == 0 || value.Warnings.Count != _warnings)
        {
            Draw("");
            // A project's warnings wait for its report, which says whose they are.
            Terminal.Warn(value.Song is null ? value.Warnings : []);
            _warnings = value.Warnings.Count;
        }
        else if (Stopwatch.GetElapsedTime(_lastDrawn) >= Interval)
        {
            double? share = value.Seconds / value.TotalSeconds;
            string bar = share is { } known ? $"{Bar(known, Cells)} {(int)(100 * known),3}%  " : "";
            Draw($"{value.Stage} {bar}{Timecode.OfSeconds(value.Seconds)}  {SafeNames.Printable(value.Song ?? "")}"
                .TrimEnd());
        }
    }

    /// <summary>A comparison's progress, which a log gets too: a line for each run.</summary>
    public void Count(int done, int total, string run)
    {
        if (Console.IsErrorRedirected && done > 0)
            Console.Error.WriteLine($"{done}/{total} {run}");
        Draw(done == 0 ? "Comparing" : $"Comparing {Bar((double)done / total, cells: 20)} {done}/{total}  {run}");
    }

    public void Dispose() => Draw("");

    private static string Bar(double share, int cells) =>
        $"[{new string('#', (int)(cells * share)).PadRight(cells, '-')}]";

    private void Draw(string line)
    {
        line = line[..Math.Min(line.Length, LineWidth)];
        if (!Console.IsErrorRedirected && line.Length + _width > 0)
            Console.Error.Write($"\r{line.PadRight(_width)}\r");
        (_width, _lastDrawn) = (line.Length, Stopwatch.GetTimestamp());
    }
}
