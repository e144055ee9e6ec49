using System.Text.Json;
using Ussr.Files.Codecs.Ffmpeg;
using Ussr.Files.Containers.Carriers;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Mp4;

/// <summary>One of the four stems of a Native Instruments stem file.</summary>
/// <param name="Name">What a DJ's program calls it.</param>
/// <param name="Colour">As #RRGGBB.</param>
/// <param name="Path">Its audio, in an M4A file.</param>
public sealed record StemTrack(string Name, string Colour, string Path);

/// <summary>Writes Native Instruments' Stems: an MP4 of a master and four stems, with their names in a box.</summary>
public static class StemFileWriter
{
    /// <summary>The stems that every such file has.</summary>
    public const int StemCount = 4;

    /// <summary>Those of Native Instruments' own files, track by track.</summary>
    public static IReadOnlyList<string> UsualColours { get; } = ["#009E73", "#D55E00", "#CC79A7", "#56B4E9"];

    /// <summary>Whether a path ends in .stem.mp4 or .stem.m4a.</summary>
    public static bool IsNameOfOne(string path) =>
        FileKinds.IsStemFile(path) && Path.GetExtension(path).ToUpperInvariant() is ".MP4" or ".M4A";

    /// <summary>Joins five M4A files of one codec and rate, without coding them again.</summary>
    /// <param name="master">The first track, and what the user will know the whole as.</param>
    /// <param name="stems">The others.</param>
    /// <param name="tags">For the whole. They gain the one that marks such a file.</param>
    /// <param name="output">A seekable stream.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Write(
        AudioInput master, IReadOnlyList<StemTrack> stems, AudioTags tags, Stream output,
        CancellationToken cancellation)
    {
        using var scratch = new ScratchSpace();
        Join([master.Path, .. stems.Select(stem => stem.Path)], new(scratch["joined"], master.Label), cancellation);
        tags.AddField(Mp4Tags.StemKey, "STEM");
        using FileStream joined = File.OpenRead(scratch["joined"]);
        new Mp4Carrier(joined) { UserData = Box.Serialise("stem", Manifest(stems)) }.Write([], tags, output);
    }

    private static void Join(string[] tracks, AudioInput target, CancellationToken cancellation)
    {
        // Only the master is enabled, so that an ordinary player plays the song.
        static string[] Track(int index) =>
            ["-map", $"{index}:a", $"-disposition:a:{index}", index == 0 ? "default" : "0"];
        string[] options =
        [
            .. Enumerable.Range(0, tracks.Length).SelectMany(Track),
            "-c", "copy", "-map_metadata", "-1", "-movflags", "+faststart", "-f", "ipod",
        ];
        using FfmpegProcess? ffmpeg = FfmpegProcess.StartWriting(tracks, options, target.Path);
        if (ffmpeg?.Succeeded(cancellation) != true)
        {
            throw new InputException(
                $"{target}: ffmpeg cannot join its tracks ({ffmpeg?.FirstComplaint ?? "it gave no reason"}).");
        }
    }

    private static byte[] Manifest(IReadOnlyList<StemTrack> stems)
    {
        // The objects are mastered already, so both effects are off.
        const string Mastering = """
            {"compressor": {"enabled": false, "ratio": 3, "output_gain": 0.5, "release": 0.3, "attack": 0.003,
                            "input_gain": 0.5, "threshold": 0, "hp_cutoff": 300, "dry_wet": 50},
             "limiter": {"enabled": false, "release": 0.05, "threshold": 0, "ceiling": -0.35}}
            """;
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteNumber("version", 1);
            json.WritePropertyName("mastering_dsp");
            json.WriteRawValue(Mastering);
            json.WriteStartArray("stems");
            foreach (StemTrack stem in stems)
            {
                json.WriteStartObject();
                json.WriteString("name", stem.Name);
                json.WriteString("color", stem.Colour);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        return bytes.ToArray();
    }
}
