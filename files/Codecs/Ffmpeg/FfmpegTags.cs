using System.Text;
using Ussr.Files.Containers.Mp4;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs.Ffmpeg;

/// <summary>The text and the cover of a file that ffmpeg reads.</summary>
internal static class FfmpegTags
{
    // These describe the container and its coder, and would be untrue of another file.
    private static readonly string[] NotCarried =
        ["MAJOR_BRAND", "MINOR_VERSION", "COMPATIBLE_BRANDS", "ENCODER", "CREATION_TIME", "GAPLESS_PLAYBACK"];

    public static AudioTags Read(string path)
    {
        var tags = new AudioTags();
        using (FileStream file = File.OpenRead(path))
            Mp4Tags.ReadSome(file, tags);
        ReadFields(Encoding.UTF8.GetString(OutputOf(path, "-map_chapters", "-1", "-f", "ffmetadata")), tags);
        if (tags.Covers.Count > 0)
            return tags;
        // To ffmpeg "v" is any picture stream, and "V" one that is not a cover.
        byte[] image = OutputOf(
            path, "-map", "0:v", "-map", "-0:V?", "-c", "copy", "-frames:v", "1", "-f", "image2pipe");
        tags.AddCover(new Cover(Cover.Front, Cover.TypeOf(image), "", image));
        return tags;
    }

    /// <summary>Reads lines of key=value, in which a backslash makes the next character plain.</summary>
    public static void ReadFields(string text, AudioTags tags)
    {
        var word = new StringBuilder();
        string? key = null;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '=' && key is null)
            {
                key = word.ToString();
                word.Clear();
            }
            else if (text[i] == '\n')
            {
                AddField(key?.ToUpperInvariant() ?? "", word.ToString(), tags);
                key = null;
                word.Clear();
            }
            else
            {
                word.Append(text[i] == '\\' && i + 1 < text.Length ? text[++i] : text[i]);
            }
        }
    }

    private static void AddField(string key, string value, AudioTags tags)
    {
        if (NotCarried.Contains(key) || Mp4Tags.IsItunesNote(key))
            return;
        string usualKey = key switch
        {
            "ALBUM_ARTIST" => "ALBUMARTIST",
            "TRACK" => "TRACKNUMBER",
            "DISC" => "DISCNUMBER",
            "PUBLISHER" => "LABEL",
            "SORT_NAME" => "TITLESORT",
            "SORT_ARTIST" => "ARTISTSORT",
            "SORT_ALBUM" => "ALBUMSORT",
            _ => key,
        };
        if (tags.ValueOf(usualKey) is null)
            tags.AddField(usualKey, value);
    }

    /// <summary>Stops soon after the most that is carried, so that a longer output is seen to be too long.</summary>
    private static byte[] OutputOf(string path, params string[] options)
    {
        using FfmpegProcess? ffmpeg = FfmpegProcess.Start(path, options);
        using var output = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (output.Length <= AudioTags.MaxBytes && ffmpeg?.Output.Read(buffer) is > 0 and int count)
            output.Write(buffer, 0, count);
        return output.ToArray();
    }
}
