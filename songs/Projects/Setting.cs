using System.Globalization;
using System.Text;
using System.Text.Json;
using Ussr.Files;

namespace Ussr.Songs.Projects;

/// <summary>
/// A value in a project's file, which knows its line. System.Text.Json's own documents forget that, and a mistake could
/// then not be pointed to.
/// </summary>
internal sealed class Setting
{
    private readonly string? _file;
    private readonly JsonTokenType _kind;
    private readonly string _text = "";
    private readonly List<Setting> _children = [];

    private Setting(ref Utf8JsonReader reader, string? file, string key, int[] lineEnds)
    {
        (_file, Key, _kind) = (file, key, reader.TokenType);
        int found = Array.BinarySearch(lineEnds, (int)reader.TokenStartIndex);
        Line = 1 + (found < 0 ? ~found : found);
        if (_kind is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            _text = _kind == JsonTokenType.String ? StringAt(ref reader) : Encoding.UTF8.GetString(reader.ValueSpan);
            return;
        }
        HashSet<string> keys = [];
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            bool isNamed = reader.TokenType == JsonTokenType.PropertyName;
            string childKey = isNamed ? StringAt(ref reader) : key;
            if (isNamed)
                reader.Read();
            _children.Add(new Setting(ref reader, file, childKey, lineEnds));
            if (isNamed && !keys.Add(childKey))
                throw _children[^1].Mistake($"\"{childKey}\" is given twice.");
        }
    }

    /// <summary>Its name, or that of the list that it is in.</summary>
    public string Key { get; }

    public int Line { get; }

    public string Text => _kind == JsonTokenType.String && !string.IsNullOrWhiteSpace(_text) && !_text.Contains('\0')
        ? _text
        : throw Takes("some text in quotes");

    public double Number =>
        _kind == JsonTokenType.Number && double.Parse(_text, CultureInfo.InvariantCulture) is var number
            && double.IsFinite(number) ? number : throw Takes("a number");

    public int Whole =>
        _kind == JsonTokenType.Number && int.TryParse(_text, CultureInfo.InvariantCulture, out int whole)
            ? whole
            : throw Takes("a whole number");

    public bool IsOn => _kind is JsonTokenType.True or JsonTokenType.False
        ? _kind == JsonTokenType.True
        : throw Takes("true or false");

    /// <summary>A single value stands for a list of one.</summary>
    public IReadOnlyList<Setting> Items => _kind == JsonTokenType.StartArray ? _children : [this];

    public IReadOnlyList<Setting> Fields => _kind == JsonTokenType.StartObject ? _children : throw Takes("{ … }");

    /// <summary>All that it says, whatever the layout and the comments.</summary>
    public string Canonical =>
        $"{Key.Length}:{Key}{(int)_kind},{_text.Length}:{_text}({string.Concat(_children.Select(c => c.Canonical))})";

    /// <summary>Null counts as left out.</summary>
    public Setting? this[string key] =>
        Fields.FirstOrDefault(field => field.Key == key && field._kind != JsonTokenType.Null);

    /// <summary>Without a file, a mistake has no line.</summary>
    public static Setting Parse(string json, string? file)
    {
        if (string.IsNullOrWhiteSpace(json)) throw new InputException($"{file}: it is empty.");
        byte[] bytes = Encoding.UTF8.GetBytes(json);
        int[] lineEnds = [.. Enumerable.Range(0, bytes.Length).Where(at => bytes[at] == '\n')];
        var reader = new Utf8JsonReader(
            bytes, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            reader.Read();
            var whole = new Setting(ref reader, file, "project", lineEnds);
            reader.Read();
            return whole;
        }
        catch (JsonException wrong)
        {
            throw new InputException(
                $"{file}, line {wrong.LineNumber + 1}: this is not JSON. Look for a missing comma, quote or bracket " +
                "here or just before, and write paths with / and not \\.",
                wrong);
        }
    }

    public Setting Required(string key) => this[key] ?? throw Mistake($"\"{key}\" is missing.");

    public void AllowOnly(params string[] keys)
    {
        if (Fields.FirstOrDefault(field => !keys.Contains(field.Key)) is { } stray)
            throw stray.Mistake($"there is no \"{stray.Key}\" here. There are: {string.Join(", ", keys)}.");
    }

    public InputException Mistake(string what) => new(_file is null ? what : $"{_file}, line {Line}: {what}");

    public InputException Takes(string what) => Mistake($"\"{Key}\" takes {what}.");

    private string StringAt(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw Mistake("a \\u escape is only half of a character.");
        }
    }
}
