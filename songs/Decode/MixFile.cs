using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.Files.Stems;
using Ussr.Files.Tags;

namespace Ussr.Songs.Decode;

/// <summary>What is to be decoded: an audio file, and perhaps a sidecar, which may have been inside it.</summary>
internal sealed record MixFile(string Path, AudioFormat Format, string? SidecarPath, Sidecar? Sidecar, Work Work)
{
    public int SampleRate => Format.SampleRate;

    /// <summary>
    /// The rate that the song was encoded at. With a sidecar, the audio may have been resampled since.
    /// </summary>
    public int SongSampleRate => Sidecar?.SampleRate ?? SampleRate;

    public bool IsEmbedded => Sidecar is not null && SidecarPath is null;

    /// <summary>Whether the file has lost its end. Reading it gives a warning that says so.</summary>
    public bool IsCutShort { get; private init; }

    public bool IsLossy => Codec is not null;

    private string? Codec => EmbeddedData.KindOf(Path) is { Name: not ("WAV" or "FLAC") and var name } ? name : null;

    /// <summary>Why the data inside the file is of no use. A watermark may still be there.</summary>
    private InputException? EmbeddedFault { get; init; }

    /// <summary>The file that the data comes from.</summary>
    public string DataPath => SidecarPath ?? Path;

    public IEnumerable<string> Paths => SidecarPath is null ? [Path] : [Path, SidecarPath];

    public static MixFile Open(Mix given, Work work)
    {
        (string path, string? sidecarPath) = (given.Path, given.SidecarPath);
        using var reader = AudioReader.Open(path);
        Sidecar? sidecar = sidecarPath is null ? null : SidecarLoader.Load(sidecarPath);
        StemSet.CheckSampleRate(path, reader.Format.SampleRate);
        var mix = new MixFile(path, reader.Format, sidecarPath, sidecar, work) { IsCutShort = reader.IsCutShort };
        try
        {
            return mix with { Sidecar = sidecar ?? EmbeddedData.Load(path) };
        }
        catch (InputException fault)
        {
            return mix with { EmbeddedFault = fault };
        }
    }

    public AudioTags ReadTags()
    {
        using var reader = AudioReader.Open(Path);
        return reader.ReadTags();
    }

    public AudioFile Described(long length) => new()
    {
        Path = Path,
        Format = Format,
        Codec = Codec,
        Length = length,
    };

    /// <summary>To be called once other data has been found.</summary>
    public void WarnOfUnusedData()
    {
        if (EmbeddedFault is not null)
            Work.Warn($"{EmbeddedFault.Message} Its watermark is read instead.");
    }

    /// <summary>Says why nothing could be decoded.</summary>
    /// <param name="isNewer">Whether there was data, but of a later version.</param>
    public InputException NoData(bool isNewer)
    {
        if (isNewer)
            return new InputException($"{DataPath}: it was made by a newer USSR. Update USSR to read it.");
        if (SidecarPath is not null)
        {
            string speed = SongSampleRate == SampleRate
                ? ""
                : $" Or the audio's sample rate was changed from {SongSampleRate} Hz in a way that changed its speed.";
            return new InputException(
                $"{SidecarPath}: the sidecar does not match {Path}. It is from another song or another edit of it, " +
                $"or the audio is too short to line up.{speed}");
        }
        if (IsEmbedded)
        {
            return new InputException(
                $"{Path}: its embedded data does not match its audio, which has been replaced or changed, or is too " +
                "short to line up.");
        }
        if (EmbeddedFault is not null)
            return EmbeddedFault;
        if (EmbeddedData.WasGiven(Path))
        {
            return new InputException(
                $"{Path}: its tags say that it had embedded data, but that has been stripped, as converting, " +
                "uploading or cutting a file short may do.")
            {
                Trouble = Trouble.DataStripped,
            };
        }
        string beside = System.IO.Path.ChangeExtension(Path, ".ussr");
        string finding = $"{Path}: no USSR data was found in it.";
        string lossy = $"No watermark survives lossy {Codec}, and converting or tagging may strip embedded data.";
        return File.Exists(beside) ? new(finding) { Trouble = Trouble.NoData, Values = [beside] }
            : IsLossy ? new($"{finding} {lossy}") { Trouble = Trouble.DataStripped }
            : Format.Channels == 1 ? new($"{finding} It is mono, and the data needs both channels of the encoded mix.")
            : new(finding) { Trouble = Trouble.NoData };
    }
}
