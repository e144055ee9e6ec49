namespace Ussr.Files.Stems;

/// <summary>Lists the files that a request stands for, and says which audio beside them is left out.</summary>
internal sealed class FileSearch(StemRequest request, StemPaths paths, FoundFile? master, List<Remark> remarks)
{
    private const int MaxFiles = 256;

    private readonly List<FoundFile> _files = [];
    private readonly List<StemFolder> _folders = [];

    /// <summary>For each group, the files that it names by their path or their folder.</summary>
    public Dictionary<StemGroup, List<FoundFile>> FilesOfGroups { get; } = [];

    /// <summary>Those of them that no path of the request stands for.</summary>
    public List<FoundFile> BroughtByGroups { get; } = [];

    public List<FoundFile> Run()
    {
        foreach (string path in request.Paths.Where(path => !FileKinds.IsClutter(path)))
            _files.AddRange(Expand(path));
        foreach (StemGroup group in request.Groups)
        {
            FilesOfGroups[group] = [.. group.Patterns.SelectMany(Named)];
            List<FoundFile> brought = FilesOfGroups[group].FindAll(file => !_files.Exists(file.Is));
            _files.AddRange(brought);
            BroughtByGroups.AddRange(brought);
        }
        // Alone, the master can be its own stem, as a file that holds both is.
        if (_files.Count > 1 || _folders.Exists(folder => LeftOutOf(folder).Any()))
            _files.RemoveAll(file => file.Is(master));
        _folders.ForEach(Account);
        if (_files.Count == 0)
            throw new InputException("None of the stems is an audio file.");
        return _files.Count <= MaxFiles ? _files : throw new InputException(
            $"There are {_files.Count} audio files, and at most {MaxFiles} are read at once.")
        {
            Trouble = Trouble.FileCount,
        };
    }

    private static string Count(int files) => files == 1 ? "1 audio file" : $"{files} audio files";

    private List<FoundFile> Expand(string path)
    {
        if (paths.Folder(path) is { } folder)
        {
            _folders.Add(folder);
            List<FoundFile> audio = request.TakesSubfolders ? folder.AllAudio(remarks) : folder.Audio;
            List<FoundFile> singles = audio.FindAll(file => !FileKinds.IsBundle(file.Name));
            return singles.Exists(file => !file.Is(master)) ? singles : audio;
        }
        // The shells of Windows leave wildcards to the program.
        if (File.Exists(path) || !Path.GetFileName(path).AsSpan().ContainsAny('*', '?'))
            return [paths.File(path)];
        return paths.Matches(path) is [_, ..] matches
            ? matches
            : throw new InputException($"{path}: no audio file matches.");
    }

    /// <summary>A pattern is tried as a path inside each folder of stems, and then as it stands.</summary>
    private IEnumerable<FoundFile> Named(string pattern)
    {
        bool isPath = Path.GetDirectoryName(pattern) is { Length: > 0 };
        string[] places = [.. _folders.Select(folder => Path.Join(folder.Label, pattern)), pattern];
        return places.Select(place => paths.Folder(place)?.AllAudio(remarks) ?? (isPath ? paths.Matches(place) : null))
            .FirstOrDefault(files => files is [_, ..])?.Where(file => !file.Is(master)) ?? [];
    }

    private bool IsLeftOut(FoundFile file) => !file.Is(master) && !_files.Exists(file.Is);

    private IEnumerable<(StemFolder Folder, int Files)> LeftOutOf(StemFolder folder) => folder.Folders
        .Select(inner => (inner, Files: inner.AllAudio(remarks).Count(IsLeftOut))).Where(inner => inner.Files > 0);

    private void Account(StemFolder folder)
    {
        (StemFolder Folder, int Files)[] leftOut = [.. LeftOutOf(folder)];
        bool gaveSome = folder.AllAudio(remarks).Exists(file => _files.Exists(file.Is));
        if (!gaveSome && leftOut.Length > 0 && _files.Count == 0)
        {
            string names = string.Join(", ", leftOut.Take(8).Select(inner => inner.Folder.Label));
            throw new InputException($"{folder.Label}: it holds no stems itself, but folders inside it do: {names}.")
            {
                Trouble = Trouble.Subfolder,
            };
        }
        if (!gaveSome && leftOut.Length == 0 && folder.Audio.Count == 0)
        {
            throw folder.Files(name => FileKinds.MayBeAudio(name) || FileKinds.IsArchive(name)) is [var other, ..]
                ? new InputException(
                    $"{folder.Label}: it holds no audio files, unless {other.Name} is one or has some.")
                {
                    Trouble = Trouble.LeftOut,
                }
                : new InputException($"{folder.Label}: it holds no audio files.");
        }
        remarks.AddRange(leftOut.Select(inner => new Remark(
            $"{inner.Folder.Label}: this subfolder is left out, with {Count(inner.Files)}.", Trouble.Subfolder)));
        remarks.AddRange(folder.Audio.Where(IsLeftOut).Select(file => new Remark(
            $"{file.Label}: it is left out, since it holds a whole song and lies among stems.", Trouble.LeftOut)));
        remarks.AddRange(folder.Files(FileKinds.MayBeAudio).Where(IsLeftOut).Select(file => new Remark(
            $"{file.Label}: it is left out, since it may be a video.", Trouble.LeftOut)));
    }
}
