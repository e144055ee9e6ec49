using static Ussr.Files.Codecs.Vorbis.PacketBits;

namespace Ussr.Files.Codecs.Vorbis;

/// <summary>A spectrum's envelope, as straight lines on a scale of decibels (Vorbis I, section 7: floor 1).</summary>
internal sealed class Floor
{
    private const int MostPoints = 65;

    /// <summary>The specification's table rises in equal steps from this value to 1.</summary>
    private static readonly float[] Gains =
        [.. Enumerable.Range(0, 256).Select(level => (float)Math.Pow(1.0649863e-7, (255 - level) / 255.0))];

    private readonly PartitionClass[] _partitions;
    private readonly int _multiplier;
    private readonly int[] _places, _leftToRight;

    /// <summary>For each point, the nearest earlier point on either side.</summary>
    private readonly (int Low, int High)[] _neighbours;

    public Floor(PacketBits bits, Codebook[] books)
    {
        if (bits.Read(16) != 1)
            throw new NotSupportedException("it is Vorbis of an early kind (floor 0)");
        int[] classOfPartition = [.. Enumerable.Range(0, bits.Read(5)).Select(_ => bits.Read(4))];
        PartitionClass[] classes =
            [.. Enumerable.Range(0, classOfPartition.DefaultIfEmpty(-1).Max() + 1).Select(_ => ReadClass(bits, books))];
        _partitions = [.. classOfPartition.Select(index => classes[index])];
        _multiplier = bits.Read(2) + 1;
        int placeBits = bits.Read(4), inner = _partitions.Sum(partition => partition.Points);
        _places = [0, 1 << placeBits, .. Enumerable.Range(0, inner).Select(_ => bits.Read(placeBits))];
        Require(_places.Length <= MostPoints && _places.Distinct().Count() == _places.Length);
        _leftToRight = [.. Enumerable.Range(0, _places.Length).OrderBy(point => _places[point])];
        _neighbours = [.. _places.Select((place, point) => (
            _leftToRight.LastOrDefault(other => other < point && _places[other] < place),
            _leftToRight.FirstOrDefault(other => other < point && _places[other] > place)))];
    }

    private int Range => _multiplier switch { 1 => 256, 2 => 128, 3 => 86, _ => 64 };

    /// <summary>Fills in a channel's gain for each line, or returns false if the channel is silent.</summary>
    public bool Read(PacketBits bits, Span<float> gains)
    {
        Span<int> levels = stackalloc int[_places.Length];
        Span<bool> isCorner = stackalloc bool[_places.Length];
        if (!bits.ReadFlag() || !ReadDifferences(bits, levels))
            return false;
        isCorner[0] = isCorner[1] = true;
        for (int point = 2; point < levels.Length; point++)
        {
            (int low, int high) = _neighbours[point];
            if (levels[point] != 0)
                isCorner[low] = isCorner[high] = isCorner[point] = true;
            int predicted = OnLine(_places[low], levels[low], _places[high], levels[high], _places[point]);
            levels[point] = Math.Clamp(Corrected(predicted, levels[point]), 0, Range - 1);
        }
        Draw(levels, isCorner, gains);
        return true;
    }

    private static PartitionClass ReadClass(PacketBits bits, Codebook[] books)
    {
        int points = bits.Read(3) + 1, choiceBits = bits.Read(2);
        Codebook? chooser = choiceBits > 0 ? bits.ReadOneOf(books) : null;
        Codebook?[] noneOrBook = [null, .. books];
        return new(points, chooser, [.. Enumerable.Range(0, 1 << choiceBits).Select(_ => bits.ReadOneOf(noneOrBook))]);
    }

    private static int OnLine(int x0, int y0, int x1, int y1, int x) => y0 + (y1 - y0) * (x - x0) / (x1 - x0);

    private bool ReadDifferences(PacketBits bits, Span<int> levels)
    {
        int point = 0;
        while (point < 2)
            levels[point++] = bits.Read(Width(Range - 1));
        foreach ((int points, Codebook? chooser, Codebook?[] books) in _partitions)
        {
            int choices = Math.Max(chooser?.ReadEntry(bits) ?? 0, 0);
            for (int end = point + points; point < end; choices /= books.Length)
                levels[point++] = books[choices % books.Length]?.ReadEntry(bits) ?? 0;
        }
        return !bits.HasEnded;
    }

    /// <summary>Differences count down and up in turn, and then on in the direction that has room.</summary>
    private int Corrected(int predicted, int difference) =>
        difference >= 2 * Math.Min(predicted, Range - predicted)
            ? (Range - predicted > predicted ? difference : Range - 1 - difference)
            : predicted + (difference % 2 == 1 ? -(difference + 1) / 2 : difference / 2);

    private void Draw(ReadOnlySpan<int> levels, ReadOnlySpan<bool> isCorner, Span<float> gains)
    {
        int x0 = 0, y0 = 0;
        foreach (int point in _leftToRight)
        {
            if (!isCorner[point])
                continue;
            int x1 = _places[point], y1 = Math.Min(levels[point] * _multiplier, Gains.Length - 1);
            for (int x = x0; x < Math.Min(x1, gains.Length); x++)
                gains[x] = Gains[OnLine(x0, y0, x1, y1, x)];
            (x0, y0) = (x1, y1);
        }
        gains[Math.Min(x0, gains.Length)..].Fill(Gains[y0]);
    }

    private sealed record PartitionClass(int Points, Codebook? Chooser, Codebook?[] Books);
}
