using System.Globalization;
using System.Text;

namespace Ussr.Plugin.Framework;

/// <summary>
/// What a project stores: lines of UTF-8, so that a script can write them. First "NAME state VERSION", then any
/// number of "key=value", then "end". Readers pass over keys that they do not know.
/// </summary>
internal sealed class SavedState
{
    /// <summary>An encoder saves some 220 kB when each of its stems has a filter of its own.</summary>
    public const int MaxBytes = 1 << 19;

    private const string LastLine = "end";

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    private readonly OrderedDictionary<string, string> _values = [];

    /// <summary>Reads up to the last line and no further, since what follows in the stream is the host's.</summary>
    /// <exception cref="InvalidDataException">The state is empty, cut, foreign or too long.</exception>
    /// <exception cref="NotSupportedException">It is from a later version.</exception>
    public static SavedState Read(Func<int> readByte, string effectName, int newestVersion)
    {
        var buffer = new List<byte>();
        CheckHeader(ReadLine(readByte, buffer), effectName, newestVersion);
        var state = new SavedState();
        for (string line; (line = ReadLine(readByte, buffer)) != LastLine;)
        {
            int equals = line.IndexOf('=', StringComparison.Ordinal);
            if (equals < 1) throw new InvalidDataException("a line of it is not key=value");
            state._values[line[..equals]] = line[(equals + 1)..];
        }
        return state;
    }

    public byte[] ToBytes(string effectName, int version)
    {
        var text = new StringBuilder().Append(CultureInfo.InvariantCulture, $"{effectName} state {version}\n");
        foreach ((string key, string value) in _values) text.Append(key).Append('=').Append(value).Append('\n');
        return Encoding.UTF8.GetBytes(text.Append(LastLine).Append('\n').ToString());
    }

    public void Set(string key, string value) => _values[key] = value.Replace('\n', ' ').Replace('\r', ' ');

    public void Set(string key, double value) => Set(key, value.ToString("R", CultureInfo.InvariantCulture));

    public void Set(string key, long value) => Set(key, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Takes the other state's value for every key that this one lacks.</summary>
    public void FillFrom(SavedState other)
    {
        foreach ((string key, string value) in other._values) _values.TryAdd(key, value);
    }

    public bool Has(string key) => _values.ContainsKey(key);

    /// <summary>The key's text; empty if it is absent.</summary>
    public string Text(string key) => _values.TryGetValue(key, out string? value) ? value : "";

    /// <exception cref="InvalidDataException">The value is not a number from 0 to 1.</exception>
    public double Normalized(string key, double absent)
    {
        if (!_values.TryGetValue(key, out string? text)) return absent;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= 0 and <= 1 ? value : throw new InvalidDataException($"{key} is not from 0 to 1");
    }

    /// <summary>The key's number; 0 if it is absent.</summary>
    /// <exception cref="InvalidDataException">The value is not a whole number in the range.</exception>
    public long Integer(string key, long min, long max)
    {
        if (!_values.TryGetValue(key, out string? text)) return 0;
        return long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value)
            && value >= min && value <= max
            ? value
            : throw new InvalidDataException($"{key} is not a whole number from {min} to {max}");
    }

    private static void CheckHeader(string line, string effectName, int newestVersion)
    {
        string prefix = $"{effectName} state ";
        if (!line.StartsWith(prefix, StringComparison.Ordinal)
            || !int.TryParse(line[prefix.Length..], NumberStyles.None, CultureInfo.InvariantCulture, out int version)
            || version < 1)
        {
            throw new InvalidDataException("it belongs to another plugin");
        }
        if (version > newestVersion) throw new NotSupportedException("it was saved by a newer version");
    }

    private static string ReadLine(Func<int> readByte, List<byte> buffer)
    {
        int start = buffer.Count;
        do
        {
            if (buffer.Count == MaxBytes) throw new InvalidDataException($"it is longer than {MaxBytes} bytes");
            int next = readByte();
            if (next < 0) throw new InvalidDataException(buffer.Count == 0 ? "it is empty" : "it is cut short");
            buffer.Add((byte)next);
        }
        while (buffer[^1] != '\n');

        try
        {
            return StrictUtf8.GetString([.. buffer[start..^1]]).TrimEnd('\r');
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidDataException("it is not UTF-8 text");
        }
    }
}
