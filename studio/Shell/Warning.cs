using Ussr.Files;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Shell;

/// <summary>What is wrong, its cure in this window's terms, and a button that applies the cure if one can.</summary>
internal sealed record Warning(Tone Tone, string Text, string Cure = "")
{
    public Choice? Remedy { get; init; }

    public static string HowToGetFfmpeg => OperatingSystem.IsWindows()
        ? "Get it from ffmpeg.org, or type \"winget install ffmpeg\" in a terminal. Then start Studio again."
        : "Install your system's package of that name (Debian: apt-get install ffmpeg).";

    public static Warning Of(Remark remark, Tone tone = Tone.Caution) =>
        new(tone, remark.Text, CureFor(remark.Trouble));

    public static Warning Of(Exception error) => Of(AsRemark(error), Tone.Fault);

    public static Remark AsRemark(Exception error) => error switch
    {
        InputException input => new Remark(input.Message, input.Trouble) { Values = input.Values },
        IOException or UnauthorizedAccessException or ArgumentException => new Remark(error.Message),
        _ => new Remark($"This is a fault in USSR: {error.GetType().Name}, {error.Message}"),
    };

    public void ApplyRemedy() => Remedy?.Run();

    /// <summary>Beside a song, its files are known by their names. Whole paths would bury the point.</summary>
    public Warning Within(IEnumerable<string> paths)
    {
        string text = paths.Select(path => Directory.Exists(path) ? path : Path.GetDirectoryName(path))
            .Concat(paths.Select(Path.GetDirectoryName)).OfType<string>().Where(folder => folder.Length > 3)
            .OrderByDescending(folder => folder.Length)
            .Aggregate(Text, (shown, folder) => shown.Replace(folder + Path.DirectorySeparatorChar, ""));
        return this with { Text = text.Length == Text.Length ? Words.Sentence(text) : text };
    }

    private static string CureFor(Trouble trouble) => trouble switch
    {
        Trouble.Pipe => "Save it as a file first.",
        Trouble.Sidecar => "Drop it together with its song.",
        Trouble.NoFfmpeg or Trouble.NoFfmpegForTracks or Trouble.NoLossyCoder or Trouble.NoExportCoder =>
            $"That needs ffmpeg. {HowToGetFfmpeg}",
        Trouble.NoEncoder => "Install a fuller build of ffmpeg, or choose another format.",
        Trouble.Malformed => "Export it again.",
        Trouble.Depth => "Export it at 16, 24 or 32 bits.",
        Trouble.Rate => "Export it at a rate in that range.",
        Trouble.Channels => "A master is mono or stereo. If the channels are stems, add the file as a stem.",
        Trouble.ChannelsGuessed => "To name them or take them otherwise, list the channels in the song's details.",
        Trouble.Surround => "If it is a mix, export it as stereo.",
        Trouble.Tracks => "If the tracks are stems, export each as a file.",
        Trouble.NameEncoding => "Rename it.",
        Trouble.Archive => "Unpack the archive, and drop the folder.",
        Trouble.LeftOut => "To take that file, drop it here.",
        Trouble.FileCount => "Bounce some together, or drop fewer folders.",
        Trouble.StampsApart => "Export the stems again from one project.",
        Trouble.OutputIsInput or Trouble.NotAFile => "Choose another name or folder.",
        Trouble.StemsNotFound => "Check that it is this song's master, or give its delay in the song's details.",
        Trouble.RivalOffset => "Release it and listen. If it sounds wrong, take the other place.",
        Trouble.Alignment => "If the cuts and moves are not real, give the master's delay in the song's details.",
        Trouble.OneStem => "Add more stems, or a master.",
        Trouble.LossyRate => "Raise the sound's rate in the delivery's details, or try another format.",
        Trouble.DataRate => "Raise the data for each stem in the delivery's details.",
        Trouble.DataStripped => "Use the original file, or drop it together with its sidecar.",
        Trouble.ObjectClips => "WAV files keep the level.",
        Trouble.RemixClips => "Lower the output.",
        Trouble.OggHeader => "Lower the data for each stem in the delivery's details, or deliver it as M4A.",
        Trouble.ScratchFull => "Make room there.",
        Trouble.WatermarkRoom => "Group some stems, or put the data beside the sound in the delivery's details.",
        _ => "",
    };
}
