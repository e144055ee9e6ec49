using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Cli.Stems;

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

    public bool TrustsStamps(ParseResult line) => line.GetValue(_timeStamps);

    public StemRequest Request(ParseResult line) => new(line.GetRequiredValue(_stems))
    {
        Groups = [.. (line.GetValue(_groups) ?? []).Select(Group)],
        TakesSubfolders = line.GetValue(_subfolders),
        Channels = line.GetValue(_channels) is { } list ? ChannelList.Parse(list) : null,
        Cancellation = Interruption.Token,
    };

    /// <summary>For a command whose mix is always the stems' sum.</summary>
    public StemSet GatherWithoutMaster(ParseResult line, ScratchSpace scratch) =>
        Placed(line, Fitting(line, Request(line), scratch, takesMaster: false) with { Master = null });

    /// <summary>With a master the stems are left where they are, since its audio decides where they belong.</summary>
    public StemSet Gather(ParseResult line, StemRequest request, ScratchSpace scratch)
    {
        StemSet set = Fitting(line, request, scratch, takesMaster: true);
        return set.Master is null ? Placed(line, set) : set;
    }

    // A pattern may hold an equals sign, as a file's name may.
    private static StemGroup Group(string argument) =>
        argument.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] pattern]
            ? new StemGroup(name, pattern)
            : throw new UsageException(
                $"'{argument}' is not understood: --group takes NAME=PATTERN, such as drums='0[1-5]*'.");

    private static StemSet Fitting(ParseResult line, StemRequest request, ScratchSpace scratch, bool takesMaster)
    {
        StemSet set;
        try
        {
            set = StemSet.Gather(request, scratch);
        }
        catch (InputException error) when (error.Trouble == Trouble.EmptyGroup)
        {
            throw new UsageException(error.Message);
        }
        if (set.Stems.Count > Format.MaxStems)
        {
            string cure = GroupProposal.For(set, takesMaster) is { } options
                ? $"Sum some into groups. Going by their names: {CommandText.With(line, options)}"
                : "Give --group fewer names.";
            throw new InputException(
                $"There are {set.Stems.Count} stems, and a mix can carry {Format.MaxStems}. {cure}");
        }
        Terminal.Warn(set.Remarks.Select(Advice.For));
        return set;
    }

    private StemSet Placed(ParseResult line, StemSet set)
    {
        if (!TrustsStamps(line))
        {
            Terminal.Warn(TimeStamps.Difference(set) is { } difference ? Advice.For(difference) : null);
            return set;
        }
        if (TimeStamps.Fault(set) is { } fault)
            throw fault;
        Recording[] unstamped = [.. set.Recordings.Where(recording => recording.Stamp is null)];
        Terminal.Warn(unstamped.Length == set.Recordings.Count()
            ? ["no stem has a time stamp, so all start together."]
            : unstamped.Select(recording => $"{recording.Input}: it has no time stamp, so it starts with the song."));
        return TimeStamps.Follow(set);
    }
}
