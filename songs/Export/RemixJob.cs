using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Decode;

namespace Ussr.Songs.Export;

/// <summary>Decodes a mix into one file, with its objects changed.</summary>
internal static class RemixJob
{
    public static ExportReport Run(Mix given, string path, RemixSettings settings, ExportOptions options, Work work)
    {
        var kind = ExportKind.OfRemix(path, options);
        settings.Check();
        var mix = MixFile.Open(given, work);
        using (var early = new OutputFiles(mix.Paths, options.MayReplace))
            early.Check(path);
        MixScan opening = MixScan.OfOpening(mix);
        return DecodeJob.WithScan(settings.AreAllIn(opening) ? opening : opening.Whole(), scan =>
        {
            settings.RequireAllIn(scan, work);
            scan.WarnOfRequest();
            var exporter = new Exporter(
                mix, kind, options.MayReplace, files => Decode(mix, scan, settings, options.Separator, files[0]));
            ExportReport report = exporter.Write([new ExportTarget(path, settings.Preset?.Trim() ?? "remix")]);
            if (report.GainDb < 0)
                work.Warn($"{path}: it is turned down by {-report.GainDb:0.00} dB, since it would clip.");
            if (exporter.FloatPeak > 1)
            {
                work.Warn(new Remark(
                    $"{path}: it peaks {20 * Math.Log10(exporter.FloatPeak):0.00} dB over full scale, and will clip " +
                    "when it is played or converted.",
                    Trouble.RemixClips));
            }
            return report with { Warnings = work.Warnings };
        });
    }

    private static void Decode(MixFile mix, MixScan scan, RemixSettings settings, Separator separator, DecodedFile file)
    {
        NamedObject[] objects = [.. scan.Objects];
        var job = new DecodeJob(mix, scan, separator)
        {
            SetRemix = (remixer, section) => settings.Apply(remixer, section, objects),
        };
        // The remixer's own output gain leaves alone the audio that it cannot separate.
        double gain = settings.OutputGainDb <= Remixer.OffDb ? 0 : Math.Pow(10, settings.OutputGainDb / 20);
        job.Run(Stage.Remixing, (block, part, _) =>
        {
            TensorPrimitives.Multiply(block.Left, gain, block.Left);
            TensorPrimitives.Multiply(block.Right, gain, block.Right);
            file.Write(block.Left[part], block.Right[part]);
        });
        job.WarnOfUnreadFrames();
    }
}
