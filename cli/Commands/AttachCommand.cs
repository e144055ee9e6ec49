using System.CommandLine;
using Ussr.Cli.Decode;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.Files.Output;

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
    private readonly Option<bool> _force = NewOption.Force();

    public AttachCommand()
        : base("attach", "Put a sidecar inside an audio file, without coding the audio again.")
    {
        Add(_audio);
        Add(_sidecar);
        Add(_output, _force);
    }

    public override string[] Examples => ["ussr attach render.mp3 render.ussr -o song.mp3"];

    protected override void Run(ParseResult line)
    {
        string path = line.GetRequiredValue(_output), sidecarPath = line.GetRequiredValue(_sidecar);
        var mix = Mix.Open(line.GetRequiredValue(_audio), sidecarPath);
        CheckKinds(mix.Path, path);
        using var outputs = new OutputFiles(mix.Paths, line.GetValue(_force));
        Stream output = outputs.Create(path);
        MixScan scan = MixScan.OfOpening(mix).Whole();
        CheckMatch(mix, scan.Frames);

        byte[] data = File.ReadAllBytes(sidecarPath);
        EmbeddedData.Write(new AudioInput(mix.Path), data, output);
        long bytes = output.Length;
        outputs.Commit();

        Terminal.Say($"Wrote {path}: {Timecode.Of(scan.Length, mix.SampleRate)}, {bytes / 1000.0:0} kB");
        Terminal.Row("Objects", string.Join(", ", scan.Sections.SelectMany(section => section.Objects[..^1])));
        Terminal.Row("Data", $"embedded, {data.Length / 1000.0:0} kB");
        if (scan.Frames.Damaged + scan.Frames.Changed is var unfit and > 0)
        {
            Terminal.Warn(
                $"{unfit} of the {scan.Frames.Intact + scan.Frames.Damaged} frames do not fit the sidecar, so the " +
                "objects are rough there. 'ussr info' gives the times.");
        }
    }

    private static void CheckKinds(string audio, string output)
    {
        (string name, string[] extensions) = EmbeddedData.KindOf(audio) ?? throw new InputException(
            $"{audio}: it has no place for data. Render the mix as WAV, FLAC, M4A, MP3, Opus or Vorbis.");
        if (!extensions.Contains(Path.GetExtension(output), StringComparer.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"{output}: the audio is {name} and is not converted, so the output must end in {extensions[0]}.");
        }
    }

    private static void CheckMatch(Mix mix, FrameTally frames)
    {
        if (2 * frames.Changed > frames.Intact)
        {
            throw new InputException(
                $"{mix.Path}: it has been changed since its sidecar was made " +
                $"({DecoderStateText.Cause(frames.Change)}), so the objects would be rough. " +
                "Encode it again as it is now.");
        }
        if (frames.Damaged > frames.Intact)
        {
            throw new InputException(
                $"{mix.DataPath}: the sidecar fits only {frames.Intact} of the {frames.Intact + frames.Damaged} " +
                $"frames of {mix.Path}. It is from another edit, or from a bounce of only a part.");
        }
    }
}
