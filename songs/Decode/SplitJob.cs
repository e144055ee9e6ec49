using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>Decodes a mix into a file for each object.</summary>
internal static class SplitJob
{
    public static ExportReport Run(Mix given, string folder, ExportOptions options, Work work)
    {
        var mix = MixFile.Open(given, work);
        var format = AudioFormat.Stereo(mix.SampleRate, OutputFormat.Bits(options, isFlac: false));
        return DecodeJob.WithScan(MixScan.OfOpening(mix), scan =>
        {
            using var outputs = new OutputFiles(mix.Paths, options.MayReplace);
            var files = new ObjectFiles(scan, outputs, folder, format);
            var job = new DecodeJob(mix, scan, options.Separator) { WantsObjects = true };
            job.Run(Stage.Splitting, files.Write);
            job.WarnOfUnreadFrames();
            List<DecodedFile> kept = files.Kept();
            AudioFile[] written = [.. kept.Select(file => file.Finish())];
            work.Commit(outputs);
            if (!format.IsFloat)
                work.Warn(kept.Select(file => file.Clipping(Trouble.ObjectClips)));
            return new ExportReport { Files = written, Warnings = work.Warnings };
        });
    }
}
