using System.Globalization;
using System.Text.RegularExpressions;
using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Preview;

/// <summary>The songs among some paths, and the masters that no stems were found for.</summary>
internal sealed record FoundSongs(IReadOnlyList<(string Name, Song Song)> Songs, IReadOnlyList<string> LoneMasters);

/// <summary>
/// Works out from names alone which songs some files, folders and archives hold. Whatever holds stems is paired with
/// the file whose title is most like its own. A title is a name less words such as "stems" and "master"; where that
/// leaves nothing, it is the title of the folder above.
/// </summary>
internal sealed partial class AlbumSearch
{
    private const int MostDepth = 4, MostEntries = 20_000;

    private static readonly string[] MasterWords = ["master", "masters", "mastered", "mix", "mixes", "mixdown"];

    private readonly List<Holder> _holders = [];
    private readonly CancellationToken _cancellation;
    private int _entries;

    private AlbumSearch(CancellationToken cancellation) => _cancellation = cancellation;

    public static FoundSongs Run(IReadOnlyList<string> paths, CancellationToken cancellation)
    {
        string[] given = [.. paths.Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))];
        var search = new AlbumSearch(cancellation);
        search.Visit(Path.GetDirectoryName(given[0]) ?? given[0], given, depth: 0);
        if (search._holders.Count == 0)
        {
            string holder = given.Length > 1 ? "it and the others hold" : "it holds";
            throw new InputException($"{given[0]}: {holder} no audio.");
        }
        return search.Pair();
    }

    private static string TitleOf(string path, bool isFile)
    {
        string name = isFile ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path);
        string title = Gaps().Replace(Trimmings().Replace(name, " "), " ").Trim(' ', '-', '.', '–');
        return title.Length > 0 || Path.GetDirectoryName(path) is not { } above ? title : TitleOf(above, isFile: false);
    }

    /// <summary>From 0 to 1. A track's number counts for little, unless the two numbers differ.</summary>
    private static double Likeness(string title, string other)
    {
        static string[] Words(string text) => [.. Families.Words(text)];
        static string[] Numbers(string text) => [.. Digits().Matches(text).Select(run => run.Value.TrimStart('0'))];
        (string[] few, string[] many) = (Words(title), Words(other));
        if (few.Length > many.Length)
            (few, many) = (many, few);
        (string[] numbers, string[] others) = (Numbers(title), Numbers(other));
        bool numbersAgree = numbers.Except(others).Any() is false || others.Except(numbers).Any() is false;
        bool sharesNumber = numbers.Intersect(others).Any();
        double words = string.Concat(few) == string.Concat(many) ? 1
            : few.Except(many).Any() ? 0
            : (double)few.Length / many.Length;
        return !numbersAgree || (few.Length == 0 && !sharesNumber) ? 0
            : few.Length == 0 ? 0.1
            : words * (sharesNumber || numbers.Length + others.Length == 0 ? 1 : 0.9);
    }

    private static bool SaysMaster(string name) =>
        Families.Words(name).ToArray() is var words && words.Intersect(MasterWords).Any();

    /// <summary>By its last word, since "Lead Vocals" is one and "Bass Culture" is not.</summary>
    private static bool IsInstrument(string title) => Families.Of([.. Families.Words(title).TakeLast(1)]) is not null;

    /// <summary>A stem's name may well hold the song's title too, but then it holds more.</summary>
    private static string? MasterAmong(Holder holder)
    {
        string[] shared = [.. holder.Files.Select(file => Families.Words(Path.GetFileNameWithoutExtension(file)))
            .DefaultIfEmpty([]).Aggregate((some, more) => some.Intersect(more))];
        bool IsMaster(string file)
        {
            string name = Path.GetFileNameWithoutExtension(file);
            string own = string.Join(' ', Families.Words(name).Except(shared));
            return own.Length == 0 || Likeness(TitleOf(file, isFile: true), holder.Title) >= 0.9
                ? Likeness(TitleOf(file, isFile: true), holder.Title) >= 0.9 && !IsInstrument(own)
                : SaysMaster(own) && Families.Of([.. Families.Words(own)]) is null;
        }

        return holder.Entries.Length > 1 && holder.Files.Where(IsMaster).ToArray() is [string only] ? only : null;
    }

    private void Visit(string folder, string[] entries, int depth)
    {
        _cancellation.ThrowIfCancellationRequested();
        if ((_entries += entries.Length) > MostEntries)
            throw new InputException($"{folder}: the search has met over {MostEntries} files. Give a smaller folder.");
        string[] shown = [.. entries
            .Where(path => !FileKinds.IsClutter(path) && !Path.GetFileName(path).StartsWith('.'))
            .OrderBy(
                path => Digits().Replace(path, run => run.Value.PadLeft(20, '0')), StringComparer.OrdinalIgnoreCase)];
        string[] files = [.. shown.Where(
            path => File.Exists(path) && FileKinds.IsAudio(path) && !FileKinds.IsBundle(path))];
        string[] folders = [.. shown.Where(Directory.Exists)];
        int instruments = folders.Count(path => IsInstrument(Path.GetFileName(path)));
        bool isSorted = instruments > 1 && 2 * instruments >= folders.Length;
        if (files.Length > 0 || isSorted)
            _holders.Add(new Holder(folder, TitleOf(folder, isFile: false), files, isSorted ? folders : [], depth > 0));
        foreach (string path in isSorted ? [] : shown)
        {
            if (Directory.Exists(path) && depth < MostDepth)
                Visit(path, Directory.GetFileSystemEntries(path), depth + 1);
            else if (File.Exists(path) && (FileKinds.IsArchive(path) || FileKinds.IsBundle(path)))
                _holders.Add(new Holder(path, TitleOf(path, isFile: true), Files: [], Folders: [], IsWhole: true));
        }
    }

    private FoundSongs Pair()
    {
        Dictionary<Holder, string> masters = [];
        HashSet<Holder> shelves = [];
        foreach ((Holder stems, Holder shelf, string file) in Candidates())
        {
            bool isFree = !masters.ContainsKey(stems) && !masters.ContainsValue(file);
            if (isFree && !shelves.Contains(stems) && !masters.ContainsKey(shelf))
            {
                masters[stems] = file;
                shelves.Add(shelf);
            }
        }
        (string, Song)[] songs = [.. _holders.Except(shelves)
            .Select(one => (one.Title, one.AsSong(masters.GetValueOrDefault(one) ?? MasterAmong(one))))];
        return new FoundSongs(
            InRunningOrder(songs), [.. shelves.SelectMany(shelf => shelf.Files).Except(masters.Values)]);
    }

    /// <summary>Often only the masters are numbered. A number that comes twice, as on two discs, is no order.</summary>
    private static (string Name, Song Song)[] InRunningOrder((string Name, Song Song)[] songs)
    {
        static int? Track(Song song) =>
            TrackNumber().Match(Path.GetFileName(song.Master) ?? "") is { Success: true } number
                ? int.Parse(number.Value, CultureInfo.InvariantCulture)
                : null;
        bool areNumbered = songs.Select(one => Track(one.Song)).OfType<int>().Distinct().Count() == songs.Length;
        return areNumbered ? [.. songs.OrderBy(one => Track(one.Song))] : songs;
    }

    /// <summary>The likeliest first.</summary>
    private IEnumerable<(Holder Stems, Holder Shelf, string File)> Candidates()
    {
        double Score(Holder stems, Holder shelf, string file)
        {
            string title = TitleOf(file, isFile: true);
            bool isPlain = shelf.Entries.Length == 1 || SaysMaster(Path.GetFileName(file))
                || SaysMaster(Path.GetFileName(shelf.Path));

            // A stem may be called "One bass", and "bass.wav" may lie beside a folder "bass".
            double likeness = Likeness(title, stems.Title);
            bool isStem = !isPlain && (IsInstrument(title) || likeness < 0.5)
                && shelf.Files.Count(other => Likeness(TitleOf(other, isFile: true), shelf.Title) > 0
                    || IsInstrument(TitleOf(other, isFile: true))) * 2 > shelf.Files.Length;
            bool isOnlyPair = _holders.Count == 2 && shelf.Entries.Length == 1 && !IsInstrument(title);
            return isStem || stems.Entries.Length == 1 && !isPlain ? 0
                : (likeness + (isOnlyPair ? 0.05 : 0)) * (isPlain ? 1.01 : 1) * (stems.Entries.Length == 1 ? 0.5 : 1);
        }

        return
            from stems in _holders
            from shelf in _holders
            where shelf != stems
            from file in shelf.Files
            let score = Score(stems, shelf, file)
            where score > 0
            orderby score descending
            select (stems, shelf, file);
    }

    [GeneratedRegex(
        @"(?<![\p{L}\d])(stems?|multi-?tracks?|master(s|ed)?|mix(es|down)?|final|bounces?|exports?|audio|" +
        @"wavs?|flacs?|v\d+|\d\d[ -]?bits?|\d+([.,]\d)? ?k(hz)?)(?![\p{L}\d])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Trimmings();

    [GeneratedRegex(@"(\s|_|[(\[][\s_,-]*[)\]])+")]
    private static partial Regex Gaps();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("^[0-9]{1,3}(?![0-9])")]
    private static partial Regex TrackNumber();

    /// <summary>A folder with audio in it, an archive, or a file of several stems.</summary>
    /// <param name="Path">Where it is.</param>
    /// <param name="Title">That of its song, if it holds stems.</param>
    /// <param name="Files">A folder's audio.</param>
    /// <param name="Folders">Its subfolders, if its stems are sorted into them by instrument.</param>
    /// <param name="IsWhole">Whether it was given itself, and not just some of its files.</param>
    private sealed record Holder(string Path, string Title, string[] Files, string[] Folders, bool IsWhole)
    {
        public string[] Entries => [.. Files, .. Folders];

        public Song AsSong(string? master) => new(IsWhole ? [Path] : [.. Entries.Where(entry => entry != master)])
        {
            Master = master,
            TakesSubfolders = Folders.Length > 0,
        };
    }
}
