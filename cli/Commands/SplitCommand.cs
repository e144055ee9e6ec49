using System.CommandLine;
using Ussr.Cli.Decode;
using Ussr.Cli.Shell;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Cli.Commands;

internal sealed class SplitCommand : Subcommand
{
    private readonly MixOptions _options = new();
    private readonly Option<string> _output = NewOption.Output("FOLDER", "Where to write NAME.wav for each object.");
    private readonly Option<bool> _force = NewOption.Force();

    public SplitCommand()
        : base("split", "Write each object of a mix to a file. The files sum to the mix.")
    {
        Add(_output);
        _options.AddTo(this, writesAudio: true);
        Add(_force);
    }

    public override string[] Examples => ["ussr split song.wav -o objects"];

    protected override void Run(ParseResult line)
    {
        string folder = line.GetRequiredValue(_output);
        Mix mix = _options.Open(line);
        var format = AudioFormat.Stereo(mix.SampleRate, _options.Bits(line) ?? 32);
        List<DecodedFile> written = DecodeJob.WithScan(MixScan.OfOpening(mix), scan =>
        {
            using var outputs = new OutputFiles(mix.Paths, line.GetValue(_force));
            var files = new ObjectFiles(scan, outputs, folder, format);
            var job = new DecodeJob(mix, scan) { WantsObjects = true };
            job.Run("Splitting", files.Write);
            job.WarnOfUnreadFrames();
            List<DecodedFile> kept = files.Finish();
            outputs.Commit();
            return kept;
        });

        if (!format.IsFloat)
            written.ForEach(file => file.WarnOfClipping(cure: "Leave out --bits."));
        Terminal.Say($"Wrote {Terminal.Count(written.Count, "file")} in {folder}: {written[0].Description}");
        written.ForEach(file => Terminal.Say($"  {Path.GetFileName(file.Path)}"));
    }
}
