using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Cli.Summaries;
using Ussr.Songs;

namespace Ussr.Cli.Commands;

internal sealed class AttachCommand : Subcommand
{
    private readonly Argument<string> _audio = new("AUDIO")
    {
        Description = "The mix, as a WAV, FLAC, M4A, MP3, Opus or Vorbis file.",
    };

    private readonly Argument<string> _sidecar =
        new("SIDECAR") { Description = "The .ussr file that was made for it." };
    private readonly Option<string> _output = NewOption.Output("SONG", "The file to write, of the same kind as AUDIO.");
    private readonly Option<bool> _json = NewOption.Json();
    private readonly Option<bool> _force = NewOption.Force();

    public AttachCommand()
        : base("attach", "Put a sidecar inside an audio file, without coding the audio again.")
    {
        Add(_audio);
        Add(_sidecar);
        Add(_output, _json, _force);
    }

    public override string[] Examples => ["ussr attach render.mp3 render.ussr -o song.mp3"];

    protected override void Run(ParseResult line)
    {
        var mix = new Mix(line.GetRequiredValue(_audio)) { SidecarPath = line.GetRequiredValue(_sidecar) };
        var options = new OutputOptions { MayReplace = line.GetValue(_force) };
        string path = line.GetRequiredValue(_output);
        DataReport report = ProgressBar.While((bar, stop) => mix.Attach(path, options, bar, stop));
        if (line.GetValue(_json))
            ReleaseJson.Print(report);
        else
            Print(report);
        Terminal.Warn(report.Warnings);
    }

    private static void Print(DataReport report)
    {
        AudioFile file = report.File;
        Terminal.Say($"Wrote {file.Path}: {Words.Time(file, file.Length)}, {Words.Size(report.FileBytes)}");
        Terminal.Row("Objects", string.Join(", ", report.Objects));
        Terminal.Row("Data", $"embedded, {Words.Size(report.DataBytes)}");
        if (report.Check is { } check)
            CheckSummary.Print(check, hasMaster: false);
    }
}
