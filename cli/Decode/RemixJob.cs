using Ussr.Cli.Shell;
using Ussr.Cli.Streaming;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Cli.Decode;

/// <summary>Decodes a mix into one file, with its objects changed.</summary>
internal static class RemixJob
{
    /// <summary>Writes a remix, and returns its description.</summary>
    public static string Write(Mix mix, RemixSettings settings, string path, int bits, bool force)
    {
        using (var early = new OutputFiles(mix.Paths, force))
            early.Check(path);
        MixScan opening = MixScan.OfOpening(mix);
        bool knowsAll = settings.Names.All(name => ObjectChoice.Find(name, opening.Objects).Length > 0);
        return DecodeJob.WithScan(knowsAll ? opening : opening.Whole(), scan =>
        {
            NamedObject[] objects = [.. scan.Objects];
            foreach (string name in settings.Names)
                ObjectChoice.Require(name, objects);
            using var outputs = new OutputFiles(mix.Paths, force);
            var file = new DecodedFile(path, outputs.Start(path, AudioFormat.Stereo(mix.SampleRate, bits)));
            var job = new DecodeJob(mix, scan)
            {
                SetRemix = (remixer, section) => settings.Apply(remixer, section.Objects, objects),
            };
            job.Run("Remixing", (block, part, _) => file.Write(block.Left[part], block.Right[part]));
            job.WarnOfUnreadFrames();
            file.Finish();
            file.WarnOfClipping(cure: "Lower it with --output-gain.");
            outputs.Commit();
            return file.Description;
        });
    }
}
