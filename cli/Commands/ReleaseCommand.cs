using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Files;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class ReleaseCommand : Subcommand
{
    private readonly Argument<string> _project =
        new("PROJECT") { Description = "A .json file that lists songs and deliveries." };

    private readonly Option<bool> _json = NewOption.Json();

    private readonly Option<bool> _force =
        NewOption.Flag("--force", "Also replace files that the project did not write, or that have been changed.");

    public ReleaseCommand()
        : base("release", "Write each song of a project in each of its deliveries. What is up to date is left.")
    {
        Add(_project);
        Add(_json, _force);
    }

    public override string[] Examples => ["ussr release album.json"];

    protected override void Run(ParseResult line)
    {
        var project = Project.Load(line.GetRequiredValue(_project));
        var options = new OutputOptions { MayReplace = line.GetValue(_force) };
        ProjectReport report = ProgressBar.While((bar, stop) => project.Release(options, bar, stop));
        if (line.GetValue(_json))
            ProjectSummary.PrintJson(report);
        else
            ProjectSummary.Print(report);
        ProjectSummary.Complain(report);
        if (report.Files.Count(file => file.Failure is not null) is > 0 and int failed)
            throw new InputException($"{failed} of the {report.Files.Count} files could not be written.");
    }
}
