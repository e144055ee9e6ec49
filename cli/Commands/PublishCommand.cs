using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class PublishCommand : Subcommand
{
    private readonly Argument<string[]> _songs = new("SONG")
    {
        Description = "Released songs, in the order of play. An .lrc file beside one goes along as its lyrics.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _output = NewOption.Output("FOLDER", "Where to put the page and the songs.");
    private readonly Option<string> _title =
        NewOption.Value<string>("--title", "TEXT", "The page's title. Without it, the song's or the album's.");
    private readonly Option<string> _address = NewOption.Value<string>(
        "--url", "ADDRESS", "Where the folder will be on the web. Some sites need it to show the cover beside a link.");
    private readonly Option<bool> _force = NewOption.Force();

    public PublishCommand()
        : base("publish", "Write a folder for your web site, in which listeners can play and remix songs.")
    {
        Add(_songs);
        Add(_output, _title, _address, _force);
    }

    public override string[] Examples => ["ussr publish song.flac -o site"];

    protected override void Run(ParseResult line)
    {
        var site = new Site(line.GetRequiredValue(_songs));
        var options = new PublishOptions
        {
            Title = line.GetValue(_title),
            Address = line.GetValue(_address),
            MayReplace = line.GetValue(_force),
        };
        string folder = line.GetRequiredValue(_output);
        SiteReport report = ProgressBar.While((bar, stop) => site.Publish(folder, options, bar, stop));
        Terminal.Say($"Wrote {report.Page}: {report.Title}");
        Terminal.Row("Files", $"{string.Join(", ", report.Files)} ({Words.Size(report.Bytes)})");
        Terminal.Say("Upload them to one folder of a web server. The page cannot fetch its songs from a disk.");
        Terminal.Warn(report.Warnings);
    }
}
