using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Songs;

namespace Ussr.Cli.Options;

/// <summary>The mix and options of every command that decodes.</summary>
internal sealed class MixOptions
{
    private readonly Argument<string> _mix = new("MIX") { Description = "A mix that USSR has encoded." };

    private readonly Option<string> _sidecar = NewOption.Value<string>(
        "--sidecar", "FILE.ussr", "Take the data from this file rather than from the watermark.");

    private readonly Option<Separator> _separator = NewOption.Separator();

    private readonly Option<int?> _bits = NewOption.Whole(
        "--bits", "32|24|16", "The depth to write: 32 is floating point (the default), 16 is dithered.", [32, 24, 16]);

    private readonly Option<bool> _force = NewOption.Force();

    public void AddTo(Subcommand command)
    {
        command.Add(_mix);
        command.Add(_sidecar, _separator, _bits, _force);
    }

    public Mix Mix(ParseResult line) => new(line.GetRequiredValue(_mix)) { SidecarPath = line.GetValue(_sidecar) };

    public ExportOptions Export(ParseResult line) => new()
    {
        Bits = line.GetValue(_bits),
        Separator = line.GetValue(_separator),
        MayReplace = line.GetValue(_force),
    };
}
