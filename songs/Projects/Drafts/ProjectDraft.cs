using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Songs.Projects.Drafts;

/// <summary>
/// A project that is being edited, and so may be unfinished. It is kept as its JSON, so that a key which nothing here
/// changes is saved as it was found. The songs' paths are whole while it is open, and relative in its file.
/// </summary>
internal sealed class ProjectDraft
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private JsonObject _root;
    private string _saved, _fileText = "";

    private ProjectDraft(JsonObject root)
    {
        _root = root;
        _saved = State;
    }

    /// <summary>Null until it has been saved.</summary>
    public string? FilePath { get; private set; }

    /// <summary>All that it says. Setting an earlier value undoes what was done since.</summary>
    public string State
    {
        get => _root.ToJsonString();
        set => _root = Parse(value);
    }

    public bool IsChanged => State != _saved;

    public IReadOnlyList<SongDraft> Songs => [.. List("songs").OfType<JsonObject>().Select(one => new SongDraft(one))];

    public IReadOnlyList<DeliveryDraft> Deliveries =>
        [.. List("deliveries").OfType<JsonObject>().Select(one => new DeliveryDraft(one))];

    /// <summary>What saving it where it is would lose, in words; null if nothing.</summary>
    public string? LossBySaving =>
        FilePath is null || !File.Exists(FilePath) ? null
        : TextFile.Read(FilePath, Project.MaxBytes) != _fileText ? "Another program has changed it since it was opened."
        : HasComments(_fileText) ? "It has comments, which are not kept."
        : null;

    /// <summary>In the folder that holds all of its songs, and named after that.</summary>
    public string SuggestedPath
    {
        get
        {
            string[] paths = [.. Songs.SelectMany(song => song.Paths)];
            string? folder = paths.Select(Path.GetDirectoryName).FirstOrDefault();
            while (folder is not null && (!Directory.Exists(folder) || paths.Any(
                path => !path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))))
            {
                folder = Path.GetDirectoryName(folder);
            }
            string name = Songs is [var only] ? only.Name : Path.GetFileName(folder) ?? "album";
            return Path.Join(folder ?? Environment.CurrentDirectory, $"{SafeNames.ForFile(name)}.json");
        }
    }

    public static ProjectDraft New()
    {
        var draft = new ProjectDraft(new JsonObject { ["version"] = Project.Version, ["songs"] = new JsonArray() });
        draft.AddDelivery(Purpose.Download);
        return new ProjectDraft(draft._root);
    }

    /// <exception cref="InputException">It cannot be read. The message gives the line of a mistake.</exception>
    public static ProjectDraft Open(string path)
    {
        path = Path.GetFullPath(path);
        string text = TextFile.Read(path, Project.MaxBytes), folder = FolderOf(path);
        var given = Setting.Parse(text, path);
        Project.CheckHead(given);
        foreach (Setting song in Project.Some(given.Required("songs"), least: 0, Project.MaxSongs))
            ProjectSong.Read(song, folder);
        foreach (Setting delivery in Project.Some(given.Required("deliveries"), least: 0, Project.MaxDeliveries))
            _ = new ProjectDelivery(delivery, folder);

        var draft = new ProjectDraft(Parse(text)) { FilePath = path, _fileText = text };
        foreach (SongDraft song in draft.Songs)
            song.ChangePaths(part => Path.GetFullPath(part, folder));
        _ = draft.Deliveries;
        draft._saved = draft.State;
        return draft;
    }

    /// <summary>Gives it a name that no other song has.</summary>
    public void AddSong(string name, Song song)
    {
        if (Songs.Count == Project.MaxSongs)
            throw new InputException($"A project holds up to {Project.MaxSongs} songs.");
        List("songs").Add((JsonNode)SongDraft.Write(Free(name, Songs.Select(other => other.Name)), song));
    }

    public void RenameSong(int index, string name)
    {
        if (string.IsNullOrWhiteSpace(name = SafeNames.Printable(name).Trim()))
            throw new InputException("A song needs a name.");
        Songs[index].Name = Free(name, Songs.Where((_, other) => other != index).Select(other => other.Name));
    }

    public void MoveSong(int from, int to)
    {
        JsonNode? song = List("songs")[from];
        RemoveSong(from);
        List("songs").Insert(to, song);
    }

    public void RemoveSong(int index) => List("songs").RemoveAt(index);

    public void AddDelivery(Purpose purpose)
    {
        if (Deliveries.Count == Project.MaxDeliveries)
            throw new InputException($"A project holds up to {Project.MaxDeliveries} deliveries.");
        string folder = Free(purpose.Folder, Deliveries.Select(other => other.Folder));
        List("deliveries").Add((JsonNode)purpose.InFolder(folder));
    }

    public void RemoveDelivery(int index) => List("deliveries").RemoveAt(index);

    /// <summary>
    /// Follows a file or folder that has moved. Others that are missing are looked for as if they had moved with it.
    /// </summary>
    public void Relocate(string missing, string found)
    {
        List<(string From, string To)> moves = [];
        for ((string? from, string? to) = (missing, found); from is not null && to is not null;
            (from, to) = (Path.GetDirectoryName(from), Path.GetDirectoryName(to)))
        {
            moves.Add((from, to));
        }
        string Followed(string path) => SongDraft.Exists(path) ? path : moves
            .Where(move => path.StartsWith(move.From, StringComparison.Ordinal))
            .Select(move => Path.GetFullPath(Path.GetRelativePath(move.From, path), move.To))
            .FirstOrDefault(SongDraft.Exists, path);
        foreach (SongDraft song in Songs)
            song.ChangePaths(Followed);
    }

    /// <summary>The project as it would be saved now.</summary>
    /// <exception cref="InputException">It has never been saved, or cannot be released as it stands.</exception>
    public Project ToProject() => FilePath is null
        ? throw new InputException("The project has not been saved.")
        : Project.Parse(TextAt(FilePath), FilePath);

    public void Save(string path)
    {
        path = Path.GetFullPath(path);
        string text = TextAt(path);
        using var outputs = new OutputFiles(Songs.SelectMany(song => song.Paths), mayReplace: true);
        outputs.Create(path).Write(Encoding.UTF8.GetBytes(text));
        outputs.Commit();
        (FilePath, _fileText, _saved) = (path, text, State);
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(path) ?? path;

    private static JsonObject Parse(string text) => JsonNode.Parse(
        text, documentOptions: new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip })
        ?.AsObject() ?? [];

    private static bool HasComments(string text)
    {
        var reader = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(text),
            new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Allow });
        while (reader.Read() && reader.TokenType != JsonTokenType.Comment)
            continue;
        return reader.TokenType == JsonTokenType.Comment;
    }

    /// <summary>Names are told apart as their files will be, on any system.</summary>
    private static string Free(string name, IEnumerable<string> taken)
    {
        HashSet<string> files = new(taken.Select(SafeNames.ForFile), StringComparer.OrdinalIgnoreCase);
        return Enumerable.Range(1, files.Count + 1).Select(number => number == 1 ? name : $"{name} {number}")
            .FirstOrDefault(free => !files.Contains(SafeNames.ForFile(free)), $"{files.Count + 1} {name}");
    }

    private JsonArray List(string key) => _root.ListAt(key);

    private string TextAt(string path)
    {
        var copy = new ProjectDraft(Parse(State));
        foreach (SongDraft song in copy.Songs)
        {
            song.ChangePaths(
                whole => Path.GetRelativePath(FolderOf(path), whole)
                    .Replace(Path.DirectorySeparatorChar, '/'));
        }
        return copy._root.ToJsonString(Readable) + "\n";
    }
}
