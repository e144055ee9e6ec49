using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class SplitCommand : Subcommand
{
    private readonly MixOptions _options = new();

    private readonly Option<string> _output = NewOption.Output(
        "FOLDER", "Where to write a file for each object. Or SONG.stem.mp4, for one file of four stems for DJs.");

    private readonly Option<string[]> _groups = NewOption.Repeated(
        "--group", "NAME=PATTERN", "Sum objects into one file or stem: those like '*kick*|*snare*'.");

    private readonly Option<string> _format = NewOption.Value<string>(
        "--format", "wav|flac|m4a|mp3|opus", "The kind of the files (default wav).");

    private readonly Option<bool> _without = NewOption.Flag(
        "--without", "Write the mix without each object instead, to play or sing along to.");

    public SplitCommand()
        : base("split", "Write each object of a mix to a file. The files sum to the mix.")
    {
        Add(_output, _groups, _format, _without);
        _options.AddTo(this);
    }

    public override string[] Examples =>
    [
        "ussr split song.wav -o objects",
        "ussr split song.wav -o practice --without --format mp3",
        "ussr split song.wav -o song.stem.mp4",
    ];

    protected override void Run(ParseResult line)
    {
        string path = line.GetRequiredValue(_output);
        ExportOptions options = _options.Export(line) with
        {
            Groups = [.. (line.GetValue(_groups) ?? []).Select(StemOptions.Group)],
            Format = line.GetValue(_format),
            LeavesOut = line.GetValue(_without),
        };
        ExportReport report = ProgressBar.While((bar, stop) => _options.Mix(line).Split(path, options, bar, stop));
        if (report.Files is [AudioFile only] && only.Path == path)
        {
            Terminal.Say($"Wrote {path}: {Words.For(only)}");
            Terminal.Rows("Stems", report.Groups.Select(Members));
            return;
        }
        Terminal.Say($"Wrote {Terminal.Count(report.Files.Count, "file")} in {path}: {Words.For(report.Files[0])}");
        foreach (AudioFile file in report.Files)
            Terminal.Say($"  {Path.GetFileName(file.Path)}");
        Terminal.Rows("Groups", report.Groups.Select(Members));
    }

    private static string Members(ObjectGroup group) => group.Objects.Count == 0
        ? $"{group.Name}: silent"
        : $"{group.Name}: {string.Join(", ", group.Objects.Select(item => item.Name).Distinct())}";
}
