using System.IO.Compression;
using System.IO.Hashing;
using Ussr.Files.Output;
using Ussr.Files.Stems.Names;

namespace Ussr.Files.Stems;

/// <summary>
/// A zip archive as a folder. A file is unpacked only when it is wanted, and under a name of our own, so no name or
/// link in the archive decides where anything is written.
/// </summary>
internal sealed class StemArchive : IDisposable
{
    public const int MaxEntries = 10_000;
    public const long MaxBytes = 16_000_000_000;

    private readonly string _path;
    private readonly ZipArchive _zip;
    private readonly Func<Stream> _newFile;
    private readonly CancellationToken _cancellation;
    private readonly List<Entry> _entries;
    private readonly Dictionary<Entry, string> _unpacked = [];

    /// <param name="path">What the archive is called.</param>
    /// <param name="stream">Its content, which is closed with it.</param>
    /// <param name="newFile">Starts a temporary file.</param>
    /// <param name="cancellation">Stops the unpacking.</param>
    public StemArchive(string path, Stream stream, Func<Stream> newFile, CancellationToken cancellation)
    {
        _path = path;
        _newFile = newFile;
        _cancellation = cancellation;
        try
        {
            _zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: false, new ZipNameEncoding());
            _entries = List(_zip);
        }
        catch (Exception error)
        {
            stream.Dispose();
            if (error is InvalidDataException)
                throw new InvalidDataException("it is not a zip archive, or is damaged or cut short", error);
            throw;
        }
    }

    /// <summary>Archives often wrap their files in a folder or two, so this is the first with a choice in it.</summary>
    public StemFolder Top
    {
        get
        {
            StemFolder folder = new Folder(this, []);
            while (folder.Audio.Count == 0 && folder.Folders is [StemFolder only])
                folder = only;
            return folder;
        }
    }

    /// <summary>The folder at a path in the archive, if it has audio.</summary>
    public StemFolder? FolderAt(string[] path) =>
        _entries.Find(entry => entry.Path.Length > path.Length && entry.StartsLike(path)) is { } inside
            ? new Folder(this, inside.Path[..path.Length])
            : null;

    public FoundFile? FileAt(string[] path) =>
        _entries.Find(entry => entry.Path.Length == path.Length && entry.StartsLike(path)) is { } entry
            ? Found(entry)
            : null;

    public void Dispose() => _zip.Dispose();

    private static List<Entry> List(ZipArchive zip)
    {
        const int MostDepth = 32;
        if (zip.Entries.Count > MaxEntries)
            throw new TroubleException(Trouble.Archive, $"it holds more than {MaxEntries} files");
        List<Entry> entries =
        [
            .. zip.Entries.Select(entry => new Entry(entry, [.. entry.FullName.Split('/', '\\')
                    .Where(part => part is not ("" or "." or "..")).Select(SafeNames.Printable).TakeLast(MostDepth)]))
                .Where(entry => entry.Path is [.., [not '.', ..] name]
                    && (FileKinds.IsAudio(name) || FileKinds.MayBeAudio(name)))
                .Where(entry => !entry.Zip.FullName.EndsWith('/')),
        ];
        if (entries.Sum(entry => (double)(ulong)entry.Zip.Length) > MaxBytes)
            throw new TroubleException(Trouble.Archive, $"it holds more than {MaxBytes / 1_000_000_000} GB of audio");
        IEnumerable<KeyValuePair<string, int>> uses = entries.CountBy(entry => string.Join('/', entry.Path));
        if (uses.FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new TroubleException(Trouble.Archive, $"it holds two files called {twice}");
        return entries;
    }

    private string LabelOf(string[] path) => Path.Join([_path, .. path]);

    private FoundFile Found(Entry entry)
    {
        string label = LabelOf(entry.Path);
        string UnpackOnce() => _unpacked.GetValueOrDefault(entry)
            ?? (_unpacked[entry] = ReadFailure.Explained(label, () => Unpack(entry.Zip)));
        return new FoundFile(label, _path, Path.Join([RealPath.Of(_path), .. entry.Path]), UnpackOnce)
        {
            UnpackedBytes = entry.Zip.Length,
        };
    }

    private string Unpack(ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
            throw new TroubleException(Trouble.Archive, "it is locked with a password");
        using Stream file = _newFile();
        var checkSum = new Crc32();
        byte[] buffer = new byte[1 << 16];
        try
        {
            using Stream packed = entry.Open();
            // The limit on size was held against what the entries claim, so none may give more than that.
            while (file.Position <= entry.Length && packed.Read(buffer) is > 0 and int count)
            {
                _cancellation.ThrowIfCancellationRequested();
                checkSum.Append(buffer.AsSpan(0, count));
                file.Write(buffer, 0, count);
            }
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException)
        {
            throw new TroubleException(Trouble.Archive, "it is damaged, or packed by a method other than Deflate");
        }
        if (file.Position != entry.Length || checkSum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException("it fails its check sum, so the archive is damaged");
        return (file as FileStream)?.Name ?? "";
    }

    private sealed record Entry(ZipArchiveEntry Zip, string[] Path)
    {
        public bool StartsLike(string[] path) => path.Zip(Path, NameKey.AreAlike).All(isAlike => isAlike);
    }

    private sealed class Folder(StemArchive archive, string[] path) : StemFolder(archive.LabelOf(path))
    {
        protected override IEnumerable<string> FileNames =>
            Inside.Where(entry => entry.Path.Length == path.Length + 1).Select(entry => entry.Path[^1]);

        protected override IEnumerable<string> FolderNames => Inside
            .Where(entry => entry.Path.Length > path.Length + 1).Select(entry => entry.Path[path.Length]).Distinct();

        private IEnumerable<Entry> Inside => archive._entries.Where(entry => entry.Path.AsSpan().StartsWith(path));

        protected override FoundFile FileCalled(string name) =>
            archive.Found(Inside.First(entry => entry.Path.Length == path.Length + 1 && entry.Path[^1] == name));

        protected override StemFolder FolderCalled(string name) => new Folder(archive, [.. path, name]);
    }
}
