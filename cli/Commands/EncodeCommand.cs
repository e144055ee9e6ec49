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

    private readonly EncodeOptions _options = new();
    private readonly Option<bool> _force = NewOption.Force();

    public EncodeCommand()
        : base("encode", "Hide stems in their mix.")
    {
        Add(_output, _embed, _audioKbps);
        _options.AddTo(this);
        Add(_force);
    }

    public override string[] Examples =>
    [
        "ussr encode stems -o song.wav",
        "ussr encode stems --mix master.wav -o cd.flac --bits 16",
        "ussr encode stems --mix master.wav -o song.m4a",
        "ussr encode stems --mix master.wav -o web.wav --sidecar web.ussr --no-watermark",
    ];

    protected override void Run(ParseResult line)
    {
        ReleaseOptions options = _options.Release(line) with
        {
            Embeds = line.GetValue(_embed),
            AudioKbps = line.GetValue(_audioKbps),
            MayReplace = line.GetValue(_force),
        };
        (Song song, string path) = (_options.Song(line), line.GetRequiredValue(_output));
        ReleaseReport report = ProgressBar.While((bar, stop) => song.Release(path, options, bar, stop));
        ReleaseSummary.Print(report, options.SidecarPath);
    }
}
