namespace Ussr.Files;

/// <summary>Reads a file that a person has written.</summary>
public static class TextFile
{
    /// <summary>As UTF-8, or in the encoding that its first bytes name.</summary>
    public static string Read(string path, int maxBytes) => ReadFailure.Explained(path, () =>
    {
        if (Directory.Exists(path))
            throw new InvalidDataException("it is a folder, not a file");
        using FileStream file = File.OpenRead(path);
        if (!file.CanSeek)
            throw new TroubleException(Trouble.Pipe, "it is a pipe, not a file");
        byte[] bytes = new byte[file.Length <= maxBytes
            ? file.Length
            : throw new InvalidDataException($"it is over the limit of {maxBytes / 1_000_000} MB")];
        file.ReadExactly(bytes);
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    });
}
