using static Ussr.Files.Codecs.Vorbis.PacketBits;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>A spectrum's fine structure, as sums of vectors from codebooks (Vorbis I, section 8).</summary>
internal sealed class Residue
{
    private const int Strided = 0, AllChannelsAsOne = 2, Passes = 8;

    private readonly int _kind, _begin, _end, _partitionSize;
    private readonly Codebook _classBook;

    /// <summary>For each class of partition, its book in each pass.</summary>
    private readonly Codebook?[][] _books;

    public Residue(PacketBits bits, Codebook[] books)
    {
        _kind = bits.Read(16);
        _begin = bits.Read(24);
        _end = bits.Read(24);
        _partitionSize = bits.Read(24) + 1;
        int classes = bits.Read(6) + 1;
        _classBook = bits.ReadOneOf(books);
        int[] passesOfClass =
            [.. Enumerable.Range(0, classes).Select(_ => bits.Read(3) | (bits.ReadFlag() ? bits.Read(5) << 3 : 0))];
        _books = [.. passesOfClass.Select(used => Enumerable.Range(0, Passes)
            .Select(pass => (used >> pass & 1) == 1 ? bits.ReadOneOf(books) : null).ToArray())];
        Require(_kind <= AllChannelsAsOne && _books.SelectMany(row => row).All(book => book?.HasVectors != false));
    }

    /// <summary>Reads into the first lines of some channels' spectra, which must be zero.</summary>
    public void Read(PacketBits bits, Channel[] channels, int lines, Span<float> scratch)
    {
        int coded = channels.Count(channel => channel.HasResidue);
        if (coded == 0)
            return;
        bool isOne = _kind == AllChannelsAsOne;
        Span<float> values = scratch[..(lines * (isOne ? channels.Length : coded))];
        values.Clear();
        ReadRows(bits, values, rows: isOne ? 1 : coded);
        foreach ((int index, Channel channel) in channels.Where(channel => isOne || channel.HasResidue).Index())
        {
            for (int line = 0; line < lines; line++)
                channel.Spectrum[line] = values[isOne ? line * channels.Length + index : index * lines + line];
        }
    }

    private void ReadRows(PacketBits bits, Span<float> values, int rows)
    {
        int length = values.Length / rows, partitions = Math.Max(Math.Min(_end, length) - _begin, 0) / _partitionSize;
        byte[] classes = new byte[rows * partitions];
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int partition = 0; partition < partitions; partition++)
            {
                for (int row = 0; row < rows && pass == 0 && partition % _classBook.Dimensions == 0; row++)
                {
                    if (!ReadClasses(bits, classes.AsSpan(row * partitions + partition, partitions - partition)))
                        return;
                }
                for (int row = 0; row < rows; row++)
                {
                    Span<float> part = values.Slice(row * length + _begin + partition * _partitionSize, _partitionSize);
                    if (_books[classes[row * partitions + partition]][pass] is { } book && !Add(bits, book, part))
                        return;
                }
            }
        }
    }

    /// <summary>One entry gives the classes of several partitions, as its digits.</summary>
    private bool ReadClasses(PacketBits bits, Span<byte> classes)
    {
        int digits = _classBook.ReadEntry(bits);
        if (digits < 0)
            return false;
        for (int at = _classBook.Dimensions - 1; at >= 0; at--, digits /= _books.Length)
        {
            if (at < classes.Length)
                classes[at] = (byte)(digits % _books.Length);
        }
        return true;
    }

    private bool Add(PacketBits bits, Codebook book, Span<float> part)
    {
        int vectors = (part.Length + (_kind == Strided ? 0 : book.Dimensions - 1)) / book.Dimensions;
        (int advance, int stride) = _kind == Strided ? (1, vectors) : (book.Dimensions, 1);
        for (int index = 0; index < vectors; index++)
        {
            ReadOnlySpan<float> vector = book.ReadVector(bits);
            if (vector.IsEmpty)
                return false;
            for (int axis = 0, at = index * advance; axis < vector.Length && at < part.Length; axis++, at += stride)
                part[at] += vector[axis];
        }
        return true;
    }
}
