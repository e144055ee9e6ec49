using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class InfoCommand : Subcommand
{
    private readonly Argument<string[]> _mixes = new("MIX")
    {
        Description = "A mix that USSR has encoded, or several.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _sidecar = NewOption.SidecarToRead();
    private readonly Option<bool> _json = NewOption.Json();

    public InfoCommand()
        : base("info", "List a mix's objects, and check that its data is intact.")
    {
        Add(_mixes);
        Add(_sidecar, _json);
    }

    public override string[] Examples =>
        ["ussr info song.wav", "ussr info web.wav --sidecar web.ussr", "ussr info song.wav cd.flac --json"];

    protected override void Run(ParseResult line)
    {
        Mix[] mixes = [.. line.GetRequiredValue(_mixes).Select(path =>
            new Mix(path) { SidecarPath = line.GetValue(_sidecar) })];
        if (mixes is not [Mix only])
        {
            RunOnSeveral(mixes, line);
            return;
        }
        var summary = new MixSummary(ProgressBar.While(only.Inspect));
        if (line.GetValue(_json))
            JsonText.Print(summary.Write);
        else
            summary.Print();
    }

    /// <summary>A file that cannot be read does not stop the others.</summary>
    private void RunOnSeveral(Mix[] mixes, ParseResult line)
    {
        List<(Mix Mix, MixSummary? Summary, string Failure)> results = [];
        foreach (Mix mix in mixes)
        {
            try
            {
                results.Add((mix, new MixSummary(ProgressBar.While(mix.Inspect)), ""));
                if (!line.GetValue(_json))
                    results[^1].Summary?.Print();
            }
            catch (InputException error)
            {
                results.Add((mix, null, Advice.For(error, line)));
                Terminal.Complain(results[^1].Failure);
            }
        }
        if (line.GetValue(_json))
            MixSummary.PrintJson(results);
        if (results.Count(result => result.Summary is null) is > 0 and int failed)
            throw new InputException($"{failed} of the {mixes.Length} files could not be checked.");
    }
}
