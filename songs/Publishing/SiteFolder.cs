using Ussr.Files.Output;

namespace Ussr.Songs.Publishing;

/// <summary>Fills a site's folder. What is there already, as a song that lies in it is, is not written again.</summary>
internal sealed class SiteFolder(string folder, OutputFiles outputs, CancellationToken cancellation)
{
    private const int BufferBytes = 1 << 20;

    private readonly List<string> _names = [];

    public IReadOnlyList<string> Names => _names;

    public long Bytes { get; private set; }

    /// <returns>The name.</returns>
    public string Copy(string source, string name)
    {
        using FileStream content = File.OpenRead(source);
        return Add(content, name);
    }

    /// <returns>The name.</returns>
    public string Write(ReadOnlyMemory<byte> bytes, string name)
    {
        using var content = new MemoryStream(bytes.ToArray());
        return Add(content, name);
    }

    private string Add(Stream content, string name)
    {
        string path = Path.Join(folder, name);
        if (!Holds(path, content))
        {
            PendingFile file = outputs.Create(path);
            foreach (ReadOnlyMemory<byte> piece in PiecesOf(content))
                file.Write(piece.Span);
            file.Complete();
        }
        _names.Add(name);
        Bytes += content.Length;
        return name;
    }

    private bool Holds(string path, Stream content)
    {
        // A device or a pipe has no length, and so is never opened.
        if (!File.Exists(path) || (File.ResolveLinkTarget(path, true) ?? new FileInfo(path)) is not FileInfo
            { Exists: true, Length: > 0 and long length } || length != content.Length)
        {
            return false;
        }
        using FileStream there = File.OpenRead(path);
        return PiecesOf(there).Zip(PiecesOf(content)).All(pair => pair.First.Span.SequenceEqual(pair.Second.Span));
    }

    /// <summary>Each lasts until the next is asked for.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> PiecesOf(Stream stream)
    {
        byte[] buffer = new byte[BufferBytes];
        stream.Position = 0;
        while (stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and int count)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return buffer.AsMemory(0, count);
        }
    }
}
