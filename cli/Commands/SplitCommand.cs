using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class SplitCommand : Subcommand
{
    private readonly MixOptions _options = new();
    private readonly Option<string> _output = NewOption.Output("FOLDER", "Where to write NAME.wav for each object.");

    public SplitCommand()
        : base("split", "Write each object of a mix to a file. The files sum to the mix.")
    {
        Add(_output);
        _options.AddTo(this, writesAudio: true);
    }

    public override string[] Examples => ["ussr split song.wav -o objects"];

    protected override void Run(ParseResult line)
    {
        string folder = line.GetRequiredValue(_output);
        IReadOnlyList<AudioFile> files =
            ProgressBar.While((bar, stop) => _options.Mix(line).Split(folder, _options.Export(line), bar, stop)).Files;
        Terminal.Say($"Wrote {Terminal.Count(files.Count, "file")} in {folder}: {Words.For(files[0])}");
        foreach (AudioFile file in files)
            Terminal.Say($"  {Path.GetFileName(file.Path)}");
    }
}
