using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Songs.Projects;

/// <summary>What a release was made from, and what its check found.</summary>
/// <param name="Settings">A hash of what the project says of it.</param>
/// <param name="Inputs">A hash of its stems and its master.</param>
/// <param name="Figures">Null if it was not checked.</param>
/// <param name="Objects">Empty then.</param>
/// <param name="Warnings">As they were first given.</param>
internal sealed record LedgerEntry(
    string Settings, string Inputs, ReleaseFigures? Figures, ObjectQuality[] Objects, Remark[] Warnings)
{
    public DeliveredFile Describe(DeliveredFile file) =>
        file with { Figures = Figures, Objects = Objects, Warnings = Warnings };
}

/// <summary>Both tables go by paths that are relative to the project, so that its folder can be moved.</summary>
/// <param name="Hashes">Of each file that the project wrote.</param>
/// <param name="Releases">For each of those that is a song.</param>
internal sealed record LedgerFile(Dictionary<string, string> Hashes, Dictionary<string, LedgerEntry> Releases);

[JsonSerializable(typeof(LedgerFile))]
[JsonSourceGenerationOptions(
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
internal sealed partial class LedgerJson : JsonSerializerContext;

/// <summary>
/// Remembers what a project has written, in a hidden file beside it. That tells what need not be done again, and which
/// files are the project's own to replace. Without it nothing is lost but time.
/// </summary>
internal sealed class Ledger
{
    private readonly string _path, _folder;
    private readonly Work _work;
    private readonly LedgerFile _file;

    public Ledger(string projectPath, Work work)
    {
        _folder = Path.GetDirectoryName(Path.GetFullPath(projectPath)) ?? "";
        _path = Path.Join(Path.GetDirectoryName(projectPath), $".{Path.GetFileName(projectPath)}.written");
        _work = work;
        _file = Read(_path) ?? new LedgerFile([], []);
    }

    public static string HashOf(string path, CancellationToken cancellation)
    {
        using FileStream file = File.OpenRead(path);
        var hash = new XxHash128();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = file.Read(buffer)) > 0; cancellation.ThrowIfCancellationRequested())
            hash.Append(buffer.AsSpan(0, count));
        return Convert.ToHexString(hash.GetCurrentHash());
    }

    public LedgerEntry? EntryOf(string release) => _file.Releases.GetValueOrDefault(KeyOf(release));

    /// <summary>Whether a file is there that the project did not write, or that has been changed since.</summary>
    public bool IsForeign(string path) =>
        File.Exists(path) && _file.Hashes.GetValueOrDefault(KeyOf(path)) != HashOf(path, _work.Cancellation);

    /// <summary>Throws if one of these is foreign, unless the user has allowed that.</summary>
    public void Spare(string[] paths, OutputOptions options)
    {
        if (options.MayReplace || Array.Find(paths, IsForeign) is not { } foreign)
            return;
        throw new InputException($"{foreign}: it exists already, and is not as this project wrote it.")
        {
            Trouble = Trouble.OutputExists,
        };
    }

    /// <param name="paths">Files that have just got their names, so this is no longer cancelled.</param>
    /// <param name="entry">For the first of them, if that is a release.</param>
    public void Note(string[] paths, LedgerEntry? entry = null)
    {
        foreach (string path in paths)
            _file.Hashes[KeyOf(path)] = HashOf(path, CancellationToken.None);
        if (entry is not null)
            _file.Releases[KeyOf(paths[0])] = entry;
        try
        {
            using var outputs = new OutputFiles(inputs: [], mayReplace: true);
            JsonSerializer.Serialize(outputs.Create(_path), _file, LedgerJson.Default.LedgerFile);
            outputs.Commit();
        }
        catch (InputException failure)
        {
            _work.Warn($"{failure.Message} So the next run will not know what has been done.");
        }
    }

    private static LedgerFile? Read(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            return JsonSerializer.Deserialize(file, LedgerJson.Default.LedgerFile);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    private string KeyOf(string path) => Path.GetRelativePath(_folder, path).Replace('\\', '/');
}
