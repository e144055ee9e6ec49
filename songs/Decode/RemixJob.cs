using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Stems;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>Decodes a mix into one file, with its objects changed.</summary>
internal static class RemixJob
{
    public static ExportReport Run(Mix given, string path, RemixSettings settings, ExportOptions options, Work work)
    {
        OutputFormat.Check(path, nameof(Mix.Remix), kinds: ".wav and .flac");
        int bits = OutputFormat.Bits(options, OutputFormat.IsFlac(path));
        settings.Check();
        var mix = MixFile.Open(given, work);
        using (var early = new OutputFiles(mix.Paths, options.MayReplace))
            early.Check(path);
        MixScan opening = MixScan.OfOpening(mix);
        bool knowsAll = settings.Names.All(name => ObjectChoice.Find(name, opening.Objects).Length > 0);
        return DecodeJob.WithScan(knowsAll ? opening : opening.Whole(), scan =>
        {
            NamedObject[] objects = [.. scan.Objects];
            foreach (string name in settings.Names)
                ObjectChoice.Require(name, objects, work);
            using var outputs = new OutputFiles(mix.Paths, options.MayReplace);
            var file = new DecodedFile(
                path, OutputFormat.Start(outputs.Create(path), path, AudioFormat.Stereo(mix.SampleRate, bits)));
            var job = new DecodeJob(mix, scan, options.Separator)
            {
                SetRemix = (remixer, section) => settings.Apply(remixer, section.Objects, objects),
            };
            job.Run(Stage.Remixing, (block, part, _) => file.Write(block.Left[part], block.Right[part]));
            job.WarnOfUnreadFrames();
            AudioFile written = file.Finish();
            work.Warn(file.Clipping(Trouble.RemixClips));
            work.Commit(outputs);
            return new ExportReport { Files = [written], Warnings = work.Warnings };
        });
    }
}
