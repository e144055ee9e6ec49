using System.Text.Json.Nodes;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Stems;

namespace Ussr.Songs.Projects.Drafts;

/// <summary>One song of a <see cref="ProjectDraft"/>, until that is given another state.</summary>
internal sealed class SongDraft(JsonObject json)
{
    public JsonObject Json => json;

    public string Name
    {
        get => json.TextsAt("name")[0];
        set => json["name"] = value;
    }

    public Song Song => Read().Song;

    /// <summary>Those of its stems, and of its master.</summary>
    public IEnumerable<string> Paths => json.TextsAt("stems").Concat(json.TextsAt("mix"));

    public IEnumerable<string> MissingPaths => Paths.Where(path => !Exists(path));

    /// <summary>Equal for two states in which the same files are read in the same way.</summary>
    public string FilesKey => KeyOf("stems", "mix", "subfolders", "channels", "pans");

    /// <summary>Equal if, besides, they are placed in the same way.</summary>
    public string PlacesKey => FilesKey + KeyOf("offset", "timeStamps");

    public static JsonObject Write(string name, Song song)
    {
        var json = new JsonObject { ["name"] = name };
        json.Put("stems", song.Stems);
        json.Put("mix", song.Master);
        json.Put("subfolders", song.TakesSubfolders);
        return json;
    }

    /// <summary>A path may also lead into an archive, or end in wildcards.</summary>
    public static bool Exists(string path) => Path.Exists(path) || (Path.GetDirectoryName(path) is { } above
        && (Path.GetFileName(path).AsSpan().ContainsAny('*', '?') ? Exists(above) : IsInArchive(above)));

    /// <summary>One that later edits leave alone, so that another thread can read it.</summary>
    public SongDraft Copy() => new(json.DeepClone().AsObject());

    /// <summary>Changes when a file that it may be made from is written, added or removed.</summary>
    public string FilesStamp()
    {
        const int MostFiles = 2000;
        var search = new EnumerationOptions { RecurseSubdirectories = json["subfolders"] is not null };
        IEnumerable<FileInfo> At(string path) =>
            File.Exists(path) ? [new FileInfo(path)]
            : Directory.Exists(path) ? new DirectoryInfo(path).EnumerateFiles("*", search).Take(MostFiles)
            : Exists(path) && Path.GetDirectoryName(path) is { } above ? At(above)
            : [];
        return string.Concat(
            from file in Paths.SelectMany(At)
            where FileKinds.IsAudio(file.Name) || FileKinds.IsArchive(file.Name) || Paths.Contains(file.FullName)
            select $"{file.Name}/{file.Length}/{file.LastWriteTimeUtc.Ticks}/");
    }

    public ProjectSong Read() => ProjectSong.Read(Setting.Parse(json.ToJsonString(), file: null), folder: "");

    public void AddStems(IEnumerable<string> paths) => json.Put("stems", json.TextsAt("stems").Union(paths));

    /// <summary>An offset belongs to one master.</summary>
    public void SetMaster(string? path)
    {
        json.Put("mix", path);
        SetOffset(null);
    }

    public void SetOffset(int? samples) => json.Put("offset", samples);

    public void TakeSubfolders() => json.Put("subfolders", true);

    public void FollowTimeStamps(bool follows) => json.Put("timeStamps", follows);

    public void SetChannels(string list)
    {
        if (list.Length > 0)
            ChannelPick.Parse(list);
        json.Put("channels", list.Length > 0 ? list : null);
    }

    public void SetTerms(string terms) =>
        json.Put("terms", WrongOption.Checked(() => new ArtistNotes(terms: terms)).Terms is [_, ..] line ? line : null);

    public void AskNotToExport(bool asks) => json.Put("askNotToExport", asks);

    public void ForgetGroups()
    {
        json.Remove("groups");
        json.Remove("leaveOut");
    }

    /// <summary>A group's pattern is a path if there is something at it, before or after the change.</summary>
    public void ChangePaths(Func<string, string> change)
    {
        json.ChangeTexts("stems", change);
        json.ChangeTexts("mix", change);
        JsonObject groups = json["groups"] as JsonObject ?? [];
        foreach (string name in groups.Select(group => group.Key).ToArray())
        {
            groups.ChangeTexts(name, pattern =>
                Path.IsPathRooted(pattern)
                    || (change(pattern) is var whole && Path.IsPathRooted(whole) && Path.Exists(whole))
                    ? change(pattern)
                    : pattern);
        }
    }

    private static bool IsInArchive(string path) => FileKinds.IsArchive(path) && File.Exists(path)
        || (Path.GetDirectoryName(path) is { } above && IsInArchive(above));

    private string KeyOf(params string[] keys) => string.Concat(keys.Select(key => $"{json[key]?.ToJsonString()}\n"));
}
