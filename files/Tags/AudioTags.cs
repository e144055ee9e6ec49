using System.Globalization;
using Ussr.Files.Containers;

namespace Ussr.Files.Tags;

/// <summary>
/// What a file says besides its samples. Chunks and blocks are carried byte for byte; text and covers are also kept
/// apart, so that they can cross from one kind of file to another.
/// </summary>
public sealed class AudioTags
{
    /// <summary>The most that is carried over, which is also what one FLAC block can hold.</summary>
    public const int MaxBytes = 16_000_000;

    internal const string TimeStampKey = "TIME_REFERENCE";

    private const int MaxFields = 4096;

    private readonly List<(string Key, string Value)> _fields = [];
    private readonly List<Cover> _covers = [];
    private long _bytes, _coverBytes;

    /// <summary>Whether something was left out for passing <see cref="MaxBytes"/>.</summary>
    public bool IsPartial { get; internal set; }

    /// <summary>Text under the names that FLAC uses, such as TITLE and ISRC.</summary>
    internal IReadOnlyList<(string Key, string Value)> Fields => _fields;

    /// <summary>The values of each key, in whatever case it is spelt.</summary>
    internal IEnumerable<IGrouping<string, string>> ByKey =>
        _fields.GroupBy(each => each.Key, each => each.Value, StringComparer.OrdinalIgnoreCase);

    /// <summary>The front cover comes first, since many players show only the first.</summary>
    internal IReadOnlyList<Cover> Covers => _covers;

    /// <summary>BWF's count of samples since midnight.</summary>
    internal long? TimeStamp =>
        long.TryParse(ValueOf(TimeStampKey), NumberStyles.None, CultureInfo.InvariantCulture, out long samples)
            ? samples
            : null;

    internal List<(string Id, byte[] Content)> WavChunks { get; } = [];

    internal List<(int Type, byte[] Content)> FlacBlocks { get; } = [];

    /// <summary>Reads a stretch of a file, unless that would pass the limit or the file's end.</summary>
    internal byte[]? Take(Stream stream, long start, long size)
    {
        if (size > stream.Length - start || !Reserve(size))
            return null;
        stream.Position = start;
        return stream.ReadBytes(size);
    }

    /// <summary>A field's names in other formats. ffmpeg stores a FLAC or Ogg file's comment as DESCRIPTION.</summary>
    internal FieldNames? NamesOf(string key) => FieldNames.OfKey(
        key.Equals("DESCRIPTION", StringComparison.OrdinalIgnoreCase) && ValueOf("COMMENT") is null ? "COMMENT" : key);

    internal void AddField(string key, string value)
    {
        (string Key, string Value) field =
            (key, value.Replace(DataMark.Key, "", StringComparison.Ordinal).TrimEnd('\0', ' '));
        bool isLegalKey = key.Length > 0 && !key.AsSpan().ContainsAnyExceptInRange(' ', '}') && !key.Contains('=');
        if (!isLegalKey || field.Value.Length == 0 || DataMark.Owns(key))
            return;
        if (_fields.Count == MaxFields)
            IsPartial = true;
        else if (!_fields.Contains(field) && Reserve(3L * (key.Length + value.Length + 2)))
            _fields.Add(field);
    }

    internal void ReplaceField(string key, string value)
    {
        _fields.RemoveAll(field => field.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
        AddField(key, value);
    }

    /// <summary>Covers are counted apart, since most lie in a chunk or a block that has been counted already.</summary>
    internal void AddCover(Cover? cover)
    {
        if (cover is not { Image.Length: > 0 })
            return;
        long bytes = _coverBytes + cover.Image.Length + 3L * (cover.MediaType.Length + cover.Description.Length) + 64;
        IsPartial |= bytes > MaxBytes;
        if (bytes > MaxBytes)
            return;
        _coverBytes = bytes;
        int fronts = _covers.Count(old => old.Kind == Cover.Front);
        _covers.Insert(cover.Kind == Cover.Front ? fronts : _covers.Count, cover);
    }

    internal string? ValueOf(string key) =>
        _fields.Find(field => field.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    private bool Reserve(long bytes)
    {
        // Each item is charged for its header too, so that empty ones are not free.
        bool fits = _bytes + bytes + 64 <= MaxBytes;
        _bytes += fits ? bytes + 64 : 0;
        IsPartial |= !fits;
        return fits;
    }
}
