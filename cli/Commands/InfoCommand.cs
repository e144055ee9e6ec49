using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;

namespace Ussr.Cli.Commands;

internal sealed class InfoCommand : Subcommand
{
    private readonly MixOptions _options = new();
    private readonly Option<bool> _json = NewOption.Json();

    public InfoCommand()
        : base("info", "List a mix's objects, and check that its data is intact.")
    {
        _options.AddTo(this, writesAudio: false);
        Add(_json);
    }

    public override string[] Examples => ["ussr info song.wav", "ussr info web.wav --sidecar web.ussr"];

    protected override void Run(ParseResult line)
    {
        var summary = new MixSummary(ProgressBar.While(_options.Mix(line).Inspect));
        if (line.GetValue(_json))
            summary.PrintJson();
        else
            summary.Print();
    }
}
