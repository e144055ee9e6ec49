using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Files.Stems;
using Ussr.Songs;

namespace Ussr.Cli.Options;

/// <summary>The STEM arguments, and the options that say how to take them.</summary>
internal sealed class StemOptions
{
    private readonly Argument<string[]> _stems = new("STEM")
    {
        Description = "Audio files, or folders or .zip files of them. Each file becomes an object of its name, up to " +
            $"{Format.MaxStems}. A .stem.mp4 or a multichannel file gives several.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> _groups = NewOption.Repeated(
        "--group", "NAME=PATTERN", "Sum stems into one object: those like '0[1-5]*' or '*kick*|*snare*', or a folder.");

    private readonly Option<bool> _subfolders = NewOption.Flag(
        "--subfolders", "Also take the audio in the folders inside a folder.");

    private readonly Option<string> _channels = NewOption.Value<string>(
        "--channels", "LIST", "The stems in a multichannel file: pairs, mono, or a list such as drums=1-2,bass=3.");

    private readonly Option<bool> _timeStamps = NewOption.Flag(
        "--time-stamps", "Start each stem at its BWF time stamp. Without it, all start together.");

    public void AddTo(Subcommand command)
    {
        command.Add(_stems);
        command.Add(_groups, _subfolders, _channels, _timeStamps);
    }

    public Song Song(ParseResult line) => new(line.GetRequiredValue(_stems))
    {
        Groups = [.. (line.GetValue(_groups) ?? []).Select(Group)],
        TakesSubfolders = line.GetValue(_subfolders),
        Channels = line.GetValue(_channels) is { } list ? ChannelPick.Parse(list) : null,
        FollowsTimeStamps = line.GetValue(_timeStamps),
    };

    // A pattern may hold an equals sign, as a file's name may.
    public static StemGroup Group(string argument) =>
        argument.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] pattern]
            ? new StemGroup(name, pattern)
            : throw new UsageException(
                $"'{argument}' is not understood: --group takes NAME=PATTERN, such as drums='0[1-5]*'.");
}
