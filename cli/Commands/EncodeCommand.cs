using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class EncodeCommand : Subcommand
{
    private readonly Option<string> _output = NewOption.Output(
        "MIX.wav", "The mix to write: .wav or .flac with a watermark, or .m4a, .mp3 or .opus with embedded data.");

    private readonly Option<bool> _embed = NewOption.Flag(
        "--embed", "Leave the samples of a .wav or .flac untouched, and keep the data beside them in the file.");

    private readonly Option<int?> _audioKbps = NewOption.Whole(
        "--audio-kbps", "RATE", "The audio's rate in a lossy file (default 256 for AAC and MP3, 160 for Opus).");

    private readonly Option<int?> _rate = NewOption.Whole(
        "--rate", "HZ", "The release's sample rate, such as 44100 for a CD. Without it, the song's own.");

    private readonly Option<string> _ceiling = NewOption.Value<string>(
        "--ceiling", "DBTP", "A true peak, such as -1. A release that would pass it is turned down by just enough.");

    private readonly Option<bool> _noCheck = NewOption.Flag("--no-check", "Do not decode and measure the file.");
    private readonly Option<string> _report = NewOption.Report("Also write the check's findings as a page to print.");
    private readonly Option<bool> _json = NewOption.Json();
    private readonly EncodeOptions _options = new();
    private readonly ArtistOptions _artist = new();
    private readonly Option<bool> _force = NewOption.Force();

    public EncodeCommand()
        : base("encode", "Hide stems in their mix.")
    {
        Add(_output, _embed, _audioKbps, _rate, _ceiling);
        _options.AddTo(this);
        _artist.AddTo(this);
        Add(_report, _json, _noCheck, _force);
    }

    public override string[] Examples =>
    [
        "ussr encode stems -o song.wav",
        "ussr encode stems --mix master.wav -o cd.flac --bits 16 --rate 44100",
        "ussr encode stems --mix master.wav -o song.m4a --ceiling -1 --report client.html",
        "ussr encode stems --mix master.wav -o web.wav --sidecar web.ussr --no-watermark",
        "ussr encode stems -o public.flac --quality 15 --sidecar buyers.ussr --preset Drumless:drums=mute",
    ];

    protected override void Run(ParseResult line)
    {
        ReleaseOptions options = _options.Release(line) with
        {
            Embeds = line.GetValue(_embed),
            AudioKbps = line.GetValue(_audioKbps),
            SampleRate = line.GetValue(_rate),
            CeilingDbtp = line.GetValue(_ceiling) is { } ceiling ? Dbtp(ceiling) : null,
            NoCheck = line.GetValue(_noCheck),
            ReportPath = line.GetValue(_report),
            MayReplace = line.GetValue(_force),
        };
        (Song song, string path) = (_artist.Apply(_options.Song(line), line), line.GetRequiredValue(_output));
        ReleaseReport report = ProgressBar.While((bar, stop) => song.Release(path, options, bar, stop));
        if (line.GetValue(_json))
            ReleaseJson.Print(report);
        else
            ReleaseSummary.Print(report, options);
        Terminal.Warn(report.Warnings);
    }

    private static double Dbtp(string text) =>
        Assignment.Number(text, unit: "dBTP") ?? Assignment.Number(text, unit: "dB")
        ?? throw new UsageException($"--ceiling takes a true peak, such as -1, not '{text}'.");
}
