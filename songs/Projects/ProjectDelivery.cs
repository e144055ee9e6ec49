using Ussr.Files;
using Ussr.Songs.Encode;

namespace Ussr.Songs.Projects;

/// <summary>One of the forms that a project's songs are written in.</summary>
internal sealed class ProjectDelivery
{
    private readonly string _format;
    private readonly bool _hasSidecar, _hasPage;
    private readonly ReleaseOptions _options;

    public ProjectDelivery(Setting given, string projectFolder)
    {
        given.AllowOnly(
            "folder", "format", "bits", "rate", "ceiling", "embed", "audioKbps", "sidecar", "noWatermark", "kbps",
            "quality", "qualities", "noResidual", "bands", "noCheck", "report", "player");
        Source = given;
        Folder = Path.Combine(projectFolder, given.Required("folder").Text);
        Setting format = given.Required("format");
        _format = Array.Find(Formats, known => known.Equals(format.Text, StringComparison.OrdinalIgnoreCase))
            ?? throw format.Takes($"one of {string.Join(", ", Formats)}");
        (_hasSidecar, _hasPage) = (given["sidecar"]?.IsOn ?? false, given["report"]?.IsOn ?? false);
        HasPlayer = given["player"]?.IsOn ?? false;
        _options = new ReleaseOptions
        {
            Bits = given["bits"]?.Whole,
            SampleRate = given["rate"]?.Whole,
            CeilingDbtp = given["ceiling"]?.Number,
            Embeds = given["embed"]?.IsOn ?? false,
            AudioKbps = given["audioKbps"]?.Whole,
            NoWatermark = given["noWatermark"]?.IsOn ?? false,
            KbpsPerObject = given["kbps"]?.Number,
            QualityDb = given["quality"] is { } quality ? ProjectSong.Quality(quality) : null,
            Qualities = ProjectSong.QualitiesIn(given),
            NoResidual = given["noResidual"]?.IsOn ?? false,
            BandsPerErb = given["bands"]?.Whole ?? 1,
            NoCheck = given["noCheck"]?.IsOn ?? false,
        };
    }

    public static string[] Formats { get; } = ["wav", "flac", "m4a", "mp3", "opus"];

    public Setting Source { get; }

    /// <summary>Whether its folder also gets a page that plays its songs.</summary>
    public bool HasPlayer { get; }

    public string Folder { get; }

    public string PathOf(ProjectSong song) => PathOf(song, _format);

    /// <summary>The release, and what is written beside it.</summary>
    public string[] PathsOf(ProjectSong song) =>
        [.. new[] { PathOf(song), OptionsFor(song).SidecarPath, OptionsFor(song).ReportPath }.OfType<string>()];

    public ReleaseOptions OptionsFor(ProjectSong song) => _options with
    {
        SidecarPath = _hasSidecar ? PathOf(song, "ussr") : null,
        ReportPath = _hasPage ? PathOf(song, "html") : null,
        Qualities = [.. _options.Qualities, .. song.Qualities],
    };

    /// <summary>Throws if the options contradict each other. A missing ffmpeg is no mistake in the file.</summary>
    public void Check(ProjectSong song)
    {
        try
        {
            ReleaseKind.Of(PathOf(song), OptionsFor(song));
        }
        catch (InputException refusal)
        {
            if (refusal.Trouble == Trouble.Option)
                throw OptionKeys.InFile(refusal, Source);
        }
    }

    private string PathOf(ProjectSong song, string extension) => Path.Join(Folder, $"{song.FileName}.{extension}");
}
