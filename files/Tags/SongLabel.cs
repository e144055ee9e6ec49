namespace Ussr.Files.Tags;

/// <summary>What a listener is shown of a song. A text that its tags lack is empty.</summary>
/// <param name="Title">The song's.</param>
/// <param name="Artist">All of them, with commas between.</param>
/// <param name="Album">The album's title.</param>
/// <param name="Cover">The front cover's file, if it is a JPEG or a PNG.</param>
/// <param name="CoverExtension">That file's, with its dot.</param>
public sealed record SongLabel(
    string Title, string Artist, string Album, ReadOnlyMemory<byte> Cover, string CoverExtension)
{
    /// <summary>Picks it out of a file's tags.</summary>
    public static SongLabel Of(AudioTags tags)
    {
        string Text(string key) => string.Join(", ", tags.Fields
            .Where(field => field.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Select(field => field.Value));
        (byte[]? image, string? extension) = tags.Covers
            .Select(cover => (cover.Image, Extension: ExtensionOf(cover.Image)))
            .FirstOrDefault(cover => cover.Extension is not null);
        return new(Text("TITLE"), Text("ARTIST"), Text("ALBUM"), image, extension ?? "");
    }

    private static string? ExtensionOf(byte[] image) =>
        Tags.Cover.TypeOf(image) switch { "image/jpeg" => ".jpg", "image/png" => ".png", _ => null };
}
