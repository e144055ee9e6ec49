using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Cli.Shell;

/// <summary>The cure for each kind of trouble, in terms of this command's options.</summary>
internal static partial class Advice
{
    /// <summary>What the command calls the library's options and methods.</summary>
    private static readonly Dictionary<string, string> Flags = new()
    {
        [nameof(Song.Release)] = "this command",
        [nameof(Mix.Remix)] = "this command",
        [nameof(Site.Publish)] = "this command",
        [nameof(PublishOptions.Title)] = "--title",
        [nameof(PublishOptions.Address)] = "--url",
        [nameof(ExportOptions.Format)] = "--format",
        [nameof(ExportOptions.Groups)] = "--group",
        [nameof(ExportOptions.LeavesOut)] = "--without",
        [nameof(Song.Master)] = "--mix MASTER",
        [nameof(Song.OffsetSamples)] = "--offset",
        [nameof(Song.Channels)] = "--channels",
        [nameof(ReleaseOptions.Bits)] = "--bits",
        [nameof(ReleaseOptions.AudioKbps)] = "--audio-kbps",
        [nameof(ReleaseOptions.KbpsPerObject)] = "--kbps",
        [nameof(ReleaseOptions.NoWatermark)] = "--no-watermark",
        [nameof(ReleaseOptions.SidecarPath)] = "--sidecar FILE.ussr",
        [nameof(ReleaseOptions.SampleRate)] = "--rate",
        [nameof(ReleaseOptions.CeilingDbtp)] = "--ceiling",
        [nameof(ReleaseOptions.QualityDb)] = "--quality",
        [nameof(ReleaseOptions.NoResidual)] = "--no-residual",
        [nameof(ReleaseOptions.NoCheck)] = "--no-check",
        [nameof(ReleaseOptions.ReportPath)] = "--report",
    };

    /// <summary>An error's message, with the cure if there is one.</summary>
    public static string For(Exception error, ParseResult line) => error switch
    {
        TooManyStemsException many => $"{many.Message} {Grouping(many, line)}",
        InputException { Trouble: Trouble.Option } wrong => wrong.Reworded(name => Flags.GetValueOrDefault(name, name)),
        InputException input => For(new Remark(input.Message, input.Trouble) { Values = input.Values }),
        _ => error.Message,
    };

    public static string For(Remark remark) =>
        Cure(remark.Trouble, remark.Values) is { } cure ? $"{remark.Text} {cure}" : remark.Text;

    /// <summary>The same, for a song that was given by a project's file and not by options.</summary>
    public static string ForProject(Remark remark) => Cure(remark.Trouble, remark.Values) is { } cure
        ? $"{remark.Text} {OptionInCure().Replace(cure, flag => KeyOf(flag.Value))}"
        : remark.Text;

    public static string ForProject(InputException error) => error is TooManyStemsException many
        ? $"{many.Message} Sum some with \"groups\". Going by their names: " +
            string.Join(", ", many.Groups.Select(group => $"\"{group.Name}\": \"{group.Pattern}\""))
        : ForProject(new Remark(error.Message, error.Trouble) { Values = error.Values });

    private static string KeyOf(string flag) => flag switch
    {
        "--force" => flag,
        "--group" => "\"groups\"",
        _ => $"\"{JsonNamingPolicy.CamelCase.ConvertName(string.Concat(flag.Split('-').Select(Capital)))}\"",
    };

    private static string Capital(string word) => word is "" ? "" : char.ToUpperInvariant(word[0]) + word[1..];

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex OptionInCure();

    private static string Grouping(TooManyStemsException many, ParseResult line)
    {
        List<string> options = many.Master is null ? [] : ["--mix", many.Master];
        options.AddRange(many.Groups.SelectMany(group => (string[])["--group", $"{group.Name}={group.Pattern}"]));
        return options is []
            ? "Give --group fewer names."
            : $"Sum some into groups. Going by their names: {CommandText.With(line, options)}";
    }

    private static string? Cure(Trouble trouble, IReadOnlyList<string> values) => trouble switch
    {
        Trouble.Pipe => "Save it first.",
        Trouble.Sidecar => "It goes after --sidecar.",
        Trouble.NoFfmpeg => "Install ffmpeg to read it, or export it as WAV.",
        Trouble.NoFfmpegForTracks => "Install ffmpeg, or export each stem as a WAV file of its own.",
        Trouble.NoLossyCoder => "Install it. Or encode with --sidecar and --no-watermark, convert the mix with " +
            "another program, and join the two with 'ussr attach'.",
        Trouble.Malformed => "Export it again.",
        Trouble.Depth => "Export it at 16, 24 or 32 bits.",
        Trouble.Rate => "Export it at a rate in that range.",
        Trouble.Channels => "A mix is mono or stereo. If the channels are stems, give the file to encode as a STEM.",
        Trouble.ChannelsGuessed =>
            "To name them or take them otherwise, add a list such as --channels drums=1-2,bass=3.",
        Trouble.Surround => "If it is a mix, export it as stereo. If the channels are stems, add --channels pairs, " +
            "or a list such as --channels drums=1-2,bass=3.",
        Trouble.Tracks => "If the tracks are stems, export each as a file.",
        Trouble.NameEncoding => "Rename it.",
        Trouble.Archive => "Unpack the archive, and give the folder.",
        Trouble.Subfolder => "To take its audio in, add --subfolders, or give the subfolder as a STEM too. " +
            "--group NAME=FOLDER makes one object of it.",
        Trouble.LeftOut => "To take that file, give it as a STEM.",
        Trouble.FileCount => "Bounce some together, or give fewer folders.",
        Trouble.StampsDiffer => "To start each at its stamp, add --time-stamps.",
        Trouble.StampsApart => "Export the stems again from one project, or leave out --time-stamps.",
        Trouble.OutputIsInput => "Choose another name for the output.",
        Trouble.OutputExists => "Add --force to replace it.",
        Trouble.NotAFile => "Give a file's name.",
        Trouble.StemsNotFound => "Check that they are of this song, or give the master's delay with --offset.",
        Trouble.RivalOffset => $"This is --offset {values[0]}: if it sounds wrong, give the master's true delay, " +
            $"such as --offset {values[1]}.",
        Trouble.Alignment => "Check the cuts and moves that are reported, and if they are not real, give the " +
            "master's delay with --offset.",
        Trouble.MixAmongStems => "If it is their mix, it is no stem: encode and evaluate take it with --mix.",
        Trouble.OneStem => "Give more stems, or --mix.",
        Trouble.LossyRate => "Raise --audio-kbps, or try another format.",
        Trouble.DataRate => "Raise --kbps.",
        Trouble.NoData when values is [string beside] => $"There is a sidecar beside it: add --sidecar {beside}",
        Trouble.NoData => "If it was encoded, it has since been resampled or made lossy (then it needs --sidecar), " +
            "processed (EQ, limiting, a remix), or exported with shaped dither or at too few bits.",
        Trouble.DataStripped => "Use the original file, or give its sidecar with --sidecar.",
        Trouble.RoughFrames => "'ussr info' gives the times.",
        Trouble.ObjectClips => "WAV files without --bits keep the level.",
        Trouble.RemixClips => "Lower it with --output-gain.",
        Trouble.OggHeader => "Encode with a lower --kbps, or release it as .m4a.",
        Trouble.NoEncoder => "Install a fuller build of ffmpeg, or choose another format.",
        Trouble.ScratchFull => "Make room there, or set TMPDIR (on Windows, TMP) to a folder on another disk.",
        Trouble.NoExportCoder => "Install it, or write WAV or FLAC.",
        Trouble.TruePeak => "To hold it there, add --ceiling -1.",
        Trouble.WatermarkRoom => "The watermark has too little room. With --embed or a sidecar there is as much as " +
            "--kbps says. Or make fewer objects with --group.",
        _ => null,
    };
}
