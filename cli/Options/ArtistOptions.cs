using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Songs;

namespace Ussr.Cli.Options;

/// <summary>What an artist sends with a song besides its objects.</summary>
internal sealed class ArtistOptions
{
    private readonly Option<string[]> _presets = NewOption.Repeated(
        "--preset", "TITLE:NAME=SETTING,...",
        "Name a remix, such as 'Practice:bass=mute,drums=+3'. A setting is mute, solo, a gain, or a pan such as L40.");

    private readonly Option<string[]> _colours = NewOption.Repeated("--colour", "NAME=#RRGGBB", "An object's colour.");
    private readonly Option<string> _terms =
        NewOption.Value<string>("--terms", "TEXT", "A line that is shown beside the song.");

    private readonly Option<bool> _askNotToExport = NewOption.Flag(
        "--ask-not-to-export", "Ask that the objects be heard but not saved. It is a courtesy, and no protection.");

    public void AddTo(Subcommand command) => command.Add(_presets, _colours, _terms, _askNotToExport);

    public Song Apply(Song song, ParseResult line) => song with
    {
        Presets = line.GetValue(_presets) ?? [],
        Colours = [.. (line.GetValue(_colours) ?? []).Select(Assignment.Colour)],
        Terms = line.GetValue(_terms) ?? "",
        AsksNotToExport = line.GetValue(_askNotToExport),
    };
}
