using Ussr.Files.Tags;

namespace Ussr.Files.Containers.Carriers;

/// <summary>A stretch of a file.</summary>
internal readonly record struct Extent(long Start, long Size);

/// <summary>
/// An audio file, seen as a place for a sidecar's bytes. docs/format.md says where each kind keeps them.
/// </summary>
internal abstract class Carrier(Stream file)
{
    protected Stream File => file;

    /// <summary>What to call this kind of file, and the extensions that go with it, the usual one first.</summary>
    public abstract (string Name, string[] Extensions) Kind { get; }

    /// <summary>Null if a file of this kind has no place for data.</summary>
    public static Carrier? Of(Stream file)
    {
        long audioStart = file.Position = Id3Tag.Skip(file, 0);
        if (file.Length - audioStart < 12)
            return null;
        return (file.ReadId(), file.ReadId(), file.ReadId()) switch
        {
            ("fLaC", _, _) => new FlacCarrier(file, audioStart),
            ([(char)0xFF, >= (char)0xE0, _, _], _, _) => new Mp3Carrier(file),
            _ when audioStart > 0 => new Mp3Carrier(file),
            ("RIFF" or "RF64" or "BW64", _, "WAVE") => new WavCarrier(file),
            ("OggS", _, _) => OggCarrier.TryOpen(file),
            (_, "ftyp", _) => new Mp4Carrier(file),
            _ => null,
        };
    }

    /// <summary>The embedded bytes, as far as the file has them. Empty if it has none.</summary>
    /// <param name="allocate">Gives exactly so many bytes. It is called once.</param>
    public Memory<byte> ReadData(Func<int, Memory<byte>> allocate) => Unpack(Read(FindHolder(), allocate));

    /// <summary>Whether the tags say that the file was given data, which it may have lost since.</summary>
    public abstract bool HasMark();

    /// <summary>
    /// Copies the file with its audio and tags as they are, and with this data in place of any other.
    /// </summary>
    /// <param name="data">A sidecar's bytes. Without any, a lossy file gets only the tags, and no mark.</param>
    /// <param name="tags">Tags for a file that has none yet.</param>
    /// <param name="output">A seekable stream.</param>
    public abstract void Write(ReadOnlySpan<byte> data, AudioTags tags, Stream output);

    /// <summary>The stretches that hold the data, if there is any, and perhaps other things around it.</summary>
    protected abstract IEnumerable<Extent> FindHolder();

    /// <summary>Takes the data out of those stretches, in place.</summary>
    protected virtual Memory<byte> Unpack(Memory<byte> holder) => holder;

    protected Memory<byte> Read(params IEnumerable<Extent> extents) => Read(extents, length => new byte[length]);

    protected void Copy(Extent extent, Stream output)
    {
        byte[] buffer = new byte[Math.Min(extent.Size, 1 << 16)];
        file.Position = extent.Start;
        for (long left = extent.Size; left > 0; left -= buffer.Length)
        {
            Span<byte> piece = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(piece);
            output.Write(piece);
        }
    }

    protected void CopyRest(long start, Stream output) => Copy(new Extent(start, file.Length - start), output);

    private Memory<byte> Read(IEnumerable<Extent> extents, Func<int, Memory<byte>> allocate)
    {
        // In base64 the largest sidecar takes a third more.
        const long MostBytes = Dsp.Sidecar.MaxBytes / 2 * 3;
        Extent[] present =
            [.. extents.Select(part => part with { Size = Math.Min(part.Size, file.Length - part.Start) })];
        long total = present.Sum(part => part.Size);
        if (total > MostBytes)
            throw new InvalidDataException("its tags and data are too large to read");
        Memory<byte> bytes = allocate((int)total), left = bytes;
        foreach (Extent part in present)
        {
            file.Position = part.Start;
            file.ReadExactly(left.Span[..(int)part.Size]);
            left = left[(int)part.Size..];
        }
        return bytes;
    }
}
