using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace Ussr.Files.Output;

/// <summary>
/// A process that is killed cannot clear up. So temporary names say which process on which machine they belong to,
/// and a later run removes those whose process has gone.
/// </summary>
internal static partial class Leftovers
{
    /// <summary>Within a scratch folder, a file that is held open for as long as the folder is in use.</summary>
    public const string HeldName = "in-use";

    /// <summary>Another machine's processes cannot be asked after, but none leaves a file alone for so long.</summary>
    private static readonly TimeSpan Stale = TimeSpan.FromDays(1);

    private static readonly string Machine =
        $"{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(Environment.MachineName)):x8}";

    /// <summary>The start of every temporary name of this process.</summary>
    public static string Prefix => $"ussr-{Machine}-{Environment.ProcessId}-";

    public static string NewFileName() => $".{Prefix}{Path.GetRandomFileName()}.part";

    /// <summary>Removes the unfinished files in a folder that nobody is going to finish.</summary>
    public static void RemoveFiles(string folder) =>
        Remove(folder, ".ussr-*.part", entry => entry is FileInfo ? entry.FullName : null);

    /// <summary>Removes the scratch folders in a folder that nobody is using.</summary>
    public static void RemoveFolders(string folder) => Remove(
        folder, "ussr-*-*-*",
        entry => entry is DirectoryInfo && Owner().IsMatch(entry.Name) ? Path.Join(entry.FullName, HeldName) : null);

    private static void Remove(string folder, string pattern, Func<FileSystemInfo, string?> heldFileOf) => Try(() =>
    {
        foreach (FileSystemInfo entry in new DirectoryInfo(folder).GetFileSystemInfos(pattern))
        {
            if (entry.LinkTarget is null && heldFileOf(entry) is { } held && HasLostItsOwner(entry))
                Try(() => RemoveUnlessHeld(entry, held));
        }
    });

    // A process in a sandbox has another number there, but the file that it holds open cannot be opened alone.
    private static void RemoveUnlessHeld(FileSystemInfo entry, string held)
    {
        File.Open(held, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
        if (entry is DirectoryInfo folder)
            folder.Delete(recursive: true);
        else
            entry.Delete();
    }

    private static bool HasLostItsOwner(FileSystemInfo entry) =>
        Owner().Match(entry.Name) is { Success: true, Groups: var owner } && owner["machine"].Value == Machine
            ? !IsRunning(int.Parse(owner["process"].Value, CultureInfo.InvariantCulture))
            : DateTime.UtcNow - entry.LastWriteTimeUtc > Stale;

    private static bool IsRunning(int processId)
    {
        try
        {
            Process.GetProcessById(processId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static void Try(Action clear)
    {
        try
        {
            clear();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is in use, or is somebody else's. That is no reason to stop the work in hand.
        }
    }

    [GeneratedRegex(@"^\.?ussr-(?<machine>[0-9a-f]{8})-(?<process>[0-9]{1,9})-")]
    private static partial Regex Owner();
}
