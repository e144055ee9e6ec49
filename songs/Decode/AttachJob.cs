using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.Files.Output;

namespace Ussr.Songs.Decode;

/// <summary>Copies a mix with its sidecar inside, once it has heard that the two belong together.</summary>
internal static class AttachJob
{
    public static DataReport Run(Mix given, string path, OutputOptions options, Work work)
    {
        string sidecarPath = given.SidecarPath ?? throw WrongOption.Needs(nameof(Mix.Attach), nameof(Mix.SidecarPath));
        var mix = MixFile.Open(given, work);
        CheckKinds(mix.Path, path);
        using var outputs = new OutputFiles(mix.Paths, options.MayReplace);
        Stream output = outputs.Create(path);
        MixScan scan = MixScan.OfOpening(mix).Whole();
        CheckMatch(mix, scan.Frames);

        byte[] data = File.ReadAllBytes(sidecarPath);
        work.Warn(EmbeddedData.Write(new AudioInput(mix.Path), data, output));
        long bytes = output.Length;
        work.Commit(outputs);

        long unfit = scan.Frames.Damaged + scan.Frames.Changed;
        var rough = new Remark(
            $"{unfit} of the {scan.Frames.WithRoom} frames do not fit the sidecar, so the objects are rough there.",
            Trouble.RoughFrames);
        return new DataReport
        {
            File = mix.Described(scan.Length) with { Path = path },
            FileBytes = bytes,
            DataBytes = data.Length,
            Objects = [.. scan.Sections.SelectMany(section => section.Stems)],
            Warnings = unfit > 0 ? [.. work.Warnings, rough] : work.Warnings,
        };
    }

    private static void CheckKinds(string audio, string output)
    {
        (string name, string[] extensions) = EmbeddedData.KindOf(audio) ?? throw new InputException(
            $"{audio}: it has no place for data. Render the mix as WAV, FLAC, M4A, MP3, Opus or Vorbis.");
        if (!extensions.Contains(Path.GetExtension(output), StringComparer.OrdinalIgnoreCase))
        {
            throw WrongOption.Of(
                $"{output}: the audio is {name} and is not converted, so the output must end in {extensions[0]}.");
        }
    }

    private static void CheckMatch(MixFile mix, FrameTally frames)
    {
        if (2 * frames.Changed > frames.Intact)
            throw new InputException(mix.Changed(frames.Change, "would be"));
        if (frames.Damaged > frames.Intact)
        {
            throw new InputException(
                $"{mix.DataPath}: the sidecar fits only {frames.Intact} of the {frames.WithRoom} " +
                $"frames of {mix.Path}. It is from another edit, or from a bounce of only a part.");
        }
    }
}
