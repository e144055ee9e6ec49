using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.Files.Tags;
using Ussr.Songs.Decode;

namespace Ussr.Songs.Publishing;

/// <summary>A song that the player can open, and the files that go with it.</summary>
internal sealed record SiteSong(string Path, string Extension, SongLabel Label, string? Sidecar, string? Lyrics)
{
    // The player's own limits.
    private const long MostBytes = 1 << 30;
    private const int MostLyricsBytes = 1_000_000;

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Title => Label.Title is "" ? Name : Label.Title;

    public IEnumerable<string> Paths => new[] { Path, Sidecar, Lyrics }.OfType<string>();

    public static SiteSong Open(string path, Work work)
    {
        var mix = MixFile.Open(new Mix(path), work);
        string[] extensions = EmbeddedData.KindOf(path)?.Extensions ?? throw new InputException(
            $"{path}: the player cannot open it. It takes WAV, FLAC, M4A, MP3, Opus and Vorbis.");
        if (new FileInfo(path).Length > MostBytes)
            throw new InputException($"{path}: it is over the player's limit of 1 GiB.");
        if (mix.IsCutShort)
            throw new InputException($"{path}: the file is cut short, so its end is missing.");

        string? lyrics = Beside(path, ".lrc");
        if (lyrics is not null)
            _ = TextFile.Read(lyrics, MostLyricsBytes);
        string own = System.IO.Path.GetExtension(path);
        string extension = extensions.Contains(own, StringComparer.OrdinalIgnoreCase) ? own : extensions[0];
        return new SiteSong(path, extension, SongLabel.Of(mix.ReadTags()), SidecarFor(mix), lyrics);
    }

    /// <summary>A sidecar beside a song that has data may be a finer one for buyers, and is not given away.</summary>
    private static string? SidecarFor(MixFile mix)
    {
        if (MixScan.TryOpening(mix) is not null)
            return null;
        if (Beside(mix.Path, ".ussr") is { } sidecar)
        {
            MixScan.OfOpening(MixFile.Open(new Mix(mix.Path) { SidecarPath = sidecar }, mix.Work));
            mix.Work.Warn($"{mix.Path}: it has no data of its own, so {sidecar} is published with it.");
            return sidecar;
        }
        mix.Work.Warn($"{mix.NoData(isNewer: false).Message} It will play, but cannot be remixed.");
        return null;
    }

    private static string? Beside(string path, string extension) =>
        new[] { extension, extension.ToUpperInvariant() }
            .Select(each => System.IO.Path.ChangeExtension(path, each)).FirstOrDefault(File.Exists);
}
