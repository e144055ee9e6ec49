using System.Text;

namespace Ussr.Files.Containers.Pcm;

/// <summary>Where the content of a WAV or AIFF chunk lies in its file.</summary>
internal readonly record struct Chunk(string Id, long Start, long Size)
{
    public const int HeaderBytes = 8;
    private const int MaxChunks = 4096;

    /// <summary>Lists the chunks from the stream's position until the file ends or stops making sense.</summary>
    /// <param name="stream">A seekable file.</param>
    /// <param name="bigEndian">The byte order of the sizes.</param>
    /// <param name="trueSize">Corrects a size that the chunk's header cannot hold.</param>
    public static List<Chunk> List(Stream stream, bool bigEndian, Func<Chunk, long> trueSize)
    {
        List<Chunk> chunks = [];
        for (long position = stream.Position; StartsAt(stream, position);)
        {
            if (chunks.Count == MaxChunks)
                throw new InvalidDataException($"it has more than {MaxChunks} chunks");
            stream.Position = position;
            var chunk = new Chunk(stream.ReadId(), position + HeaderBytes, (long)stream.ReadUnsigned(4, bigEndian));
            chunk = chunk with { Size = trueSize(chunk) };
            chunks.Add(chunk);
            position = chunk.Start + Math.Min(chunk.Size, stream.Length);
            // An odd chunk is padded to an even size, but some writers forget.
            if (chunk.Size % 2 == 1 && (Fits(stream, position + 1, bigEndian) || !Fits(stream, position, bigEndian)))
                position++;
        }
        return chunks;
    }

    /// <summary>The first chunk of a kind that the file must have.</summary>
    public static Chunk Find(List<Chunk> chunks, string id, int minSize) => chunks.Find(chunk => chunk.Id == id) switch
    {
        { Id: null } => throw new InvalidDataException($"it has no '{id}' chunk, so it is damaged or cut short"),
        Chunk chunk when chunk.Size < minSize => throw new InvalidDataException($"its '{id}' chunk is too short"),
        Chunk chunk => chunk,
    };

    /// <summary>A WAV chunk with its header and padding.</summary>
    public static byte[] Serialise(string id, byte[] content) =>
    [
        .. Encoding.Latin1.GetBytes(id), .. BitConverter.GetBytes(content.Length),
        .. content, .. new byte[content.Length % 2],
    ];

    /// <summary>Whether a whole chunk, by its own account, lies at a position.</summary>
    public static bool Fits(Stream stream, long position, bool bigEndian) =>
        StartsAt(stream, position) && (long)stream.ReadUnsigned(4, bigEndian) <= stream.Length - stream.Position;

    private static bool StartsAt(Stream stream, long position)
    {
        if (position > stream.Length - HeaderBytes)
            return false;
        stream.Position = position;
        return !stream.ReadId().AsSpan().ContainsAnyExceptInRange(' ', '~');
    }
}
