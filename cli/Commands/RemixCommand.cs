using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class RemixCommand : Subcommand
{
    private readonly MixOptions _options = new();

    private readonly Option<string> _output = NewOption.Output(
        "OUT.wav", "The remix to write, as .wav, .flac, .m4a, .mp3 or .opus.");

    private readonly Option<string> _preset = NewOption.Value<string>(
        "--preset", "TITLE", "Start from one of the song's own remixes, which 'ussr info' lists.");

    private readonly Option<string[]> _gains = NewOption.Repeated(
        "--gain", "NAME=DB", "Turn an object up or down, from off to +12. NAME may be its number.");

    private readonly Option<string[]> _pans = NewOption.Repeated(
        "--pan", "NAME=PAN", "Move an object, from -100 (left) to 100 (right); 0 is where it was mixed.");

    private readonly Option<string[]> _mutes = NewOption.Repeated("--mute", "NAME", "Leave an object out.");
    private readonly Option<string[]> _solos = NewOption.Repeated("--solo", "NAME", "Hear only this object.");

    private readonly Option<string> _outputGain = NewOption.Value<string>(
        "--output-gain", "DB", "Turn the whole remix up or down.");

    public RemixCommand()
        : base("remix", "Change the gain and pan of a mix's objects.")
    {
        Add(_output, _preset, _gains, _pans, _mutes, _solos, _outputGain);
        _options.AddTo(this);
    }

    public override string[] Examples =>
    [
        "ussr remix song.wav -o drumless.wav --mute drums",
        "ussr remix song.wav -o mine.flac --gain bass=-6 --gain keys=+3 --pan guitar=-80",
    ];

    protected override void Run(ParseResult line)
    {
        string path = line.GetRequiredValue(_output);
        var settings = new RemixSettings
        {
            Preset = line.GetValue(_preset),
            Gains = [.. (line.GetValue(_gains) ?? []).Select(Assignment.Gain)],
            Pans = [.. (line.GetValue(_pans) ?? []).Select(Assignment.Pan)],
            Mutes = line.GetValue(_mutes) ?? [],
            Solos = line.GetValue(_solos) ?? [],
            OutputGainDb = Assignment.Decibels(line.GetValue(_outputGain) ?? "0"),
        };
        (Mix mix, ExportOptions options) = (_options.Mix(line), _options.Export(line));
        ExportReport report = ProgressBar.While((bar, stop) => mix.Remix(path, settings, options, bar, stop));
        Terminal.Say($"Wrote {path}: {Words.For(report.Files[0])}");
    }
}
