using System.Text.Json;

namespace Ussr.Files.Containers.Mp4;

/// <summary>What an MP4 file says of its audio tracks. The audio itself is left to ffmpeg.</summary>
/// <param name="Count">The audio tracks.</param>
/// <param name="Stems">If it is a Native Instruments stem file, the tracks after the master.</param>
internal sealed record Mp4Tracks(int Count, IReadOnlyList<(string Name, string Colour)>? Stems)
{
    private const int MaxJsonBytes = 1 << 20;

    /// <summary>Null for any other kind of file.</summary>
    public static Mp4Tracks? Read(Stream stream)
    {
        if (!stream.CanSeek || Box.List(stream) is not [{ Id: "ftyp" }, ..] top)
            return null;
        IEnumerable<Box> Find(params string[] path) => top.Find(box => box.Id == "moov")?.Find(stream, path) ?? [];

        int count = Find("trak", "mdia", "hdlr").Count(handler => IsSound(stream, handler));
        return new Mp4Tracks(count, Find("udta", "stem").Select(box => ReadStems(stream, box)).FirstOrDefault());
    }

    private static bool IsSound(Stream stream, Box handler)
    {
        const int KindAt = 8;
        stream.Position = handler.Start + KindAt;
        return handler.End - stream.Position >= 4 && stream.ReadId() == "soun";
    }

    /// <summary>What cannot be made out is empty, since the audio is of use without it.</summary>
    private static (string, string)[] ReadStems(Stream stream, Box box)
    {
        stream.Position = box.Start;
        byte[] json = stream.ReadBytes(Math.Min(box.End - box.Start, MaxJsonBytes));
        try
        {
            var reader = new Utf8JsonReader(json);
            using var document = JsonDocument.ParseValue(ref reader);
            return
            [
                .. document.RootElement.GetProperty("stems").EnumerateArray()
                    .Select(stem => (Text(stem, "name"), Text(stem, "color"))),
            ];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return [];
        }
    }

    private static string Text(JsonElement stem, string key) =>
        stem.TryGetProperty(key, out JsonElement text) && text.ValueKind == JsonValueKind.String ? $"{text}" : "";
}
