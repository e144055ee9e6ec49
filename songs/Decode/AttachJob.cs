using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.Files.Output;
using Ussr.Songs.Check;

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
        PendingFile output = outputs.Create(path);
        MixScan scan = MixScan.OfOpening(mix).Whole();
        var diagnosis = new Diagnosis(mix, scan.Frames, scan.Stems);
        CheckMatch(mix, scan.Frames, diagnosis);

        byte[] data = File.ReadAllBytes(sidecarPath);
        work.Warn(EmbeddedData.Write(new AudioInput(mix.Path), data, output));
        long bytes = output.Length;
        CheckReport check = Check(output.Complete(), scan.Frames, work);
        work.Commit(outputs);

        return new DataReport
        {
            File = mix.Described(scan.Length) with { Path = path },
            FileBytes = bytes,
            DataBytes = data.Length,
            Objects = [.. scan.Stems],
            Check = check,
            Warnings = diagnosis.Warning is { } harm ? [.. work.Warnings, harm] : work.Warnings,
        };
    }

    /// <summary>The copy must give by itself all that the two files gave together.</summary>
    private static CheckReport Check(AudioInput written, FrameTally wanted, Work work)
    {
        var copy = MixFile.Open(new Mix(written.Path), work.WithoutWarnings());
        if (!copy.IsEmbedded || !(MixScan.TryOpening(copy)?.Whole().Frames.Intact >= wanted.Intact))
            throw new InputException($"{written}: its data could not be read back, so it was not written.");
        return new CheckReport { Level = LevelMeter.Of(written, work) };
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

    private static void CheckMatch(MixFile mix, FrameTally frames, Diagnosis diagnosis)
    {
        if (2 * frames.Changed > frames.Intact)
            throw new InputException(diagnosis.Changed("would be"));
        if (frames.Damaged > frames.Intact)
        {
            throw new InputException(
                $"{mix.DataPath}: the sidecar fits only {frames.Intact} of the {frames.WithRoom} " +
                $"frames of {mix.Path}. It is from another edit, or from a bounce of only a part.");
        }
    }
}
