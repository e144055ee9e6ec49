using System.Numerics.Tensors;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>A file for each object's name, and one for Rest. Songs in a row share the files of shared names.</summary>
internal sealed class ObjectFiles
{
    private const int MaxFiles = 256;

    // Under this, -120 dB, the objects sum to the mix without Rest as nearly as floating point lets them.
    private const double NegligiblePeak = 1e-6;

    private readonly OutputFiles _outputs;
    private readonly Dictionary<Section, int?[]> _busOfFile;
    private readonly List<DecodedFile> _files = [];
    private readonly Stream _restStream;
    private readonly double[] _left = new double[Block.CapacitySamples], _right = new double[Block.CapacitySamples];

    public ObjectFiles(MixScan scan, OutputFiles outputs, string folder, AudioFormat format)
    {
        string[] names = [.. Stems(scan.Objects).Select(stem => stem.Name).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (names.Length >= MaxFiles)
            throw new InputException($"The mix's songs have {names.Length} objects between them. Cut it into songs.");
        _outputs = outputs;
        _busOfFile = scan.Sections.ToDictionary(section => section, section => Buses(section, names));
        string[] fileNames = SafeNames.Distinct(names.Append(Section.RestName).Select(SafeNames.ForFile));
        string[] paths = [.. fileNames.Select(name => Path.Join(folder, name + ".wav"))];
        Stream[] streams = [.. paths.Select(outputs.Create)];
        _files.AddRange(paths.Zip(streams, (path, stream) => new DecodedFile(path, AudioWriter.Wav(stream, format))));
        _restStream = streams[^1];
    }

    public void Write(Block block, Range part, Section section)
    {
        int?[] buses = _busOfFile[section];
        for (int file = 0; file < buses.Length; file++)
        {
            Widen(buses[file] is { } left ? block.Buses.Left(left) : [], _left);
            Widen(buses[file] is { } right ? block.Buses.Right(right) : [], _right);
            _files[file].Write(_left.AsSpan(part), _right.AsSpan(part));
        }
    }

    /// <summary>Drops a Rest that holds nothing, and returns the other files.</summary>
    public List<DecodedFile> Kept()
    {
        // An earlier Rest is replaced even by silence, or the folder would no longer sum to the mix.
        if (_files is [_, .., { Peak: < NegligiblePeak } rest] && !File.Exists(rest.Path))
        {
            _outputs.Discard(_restStream);
            _files.Remove(rest);
        }
        return _files;
    }

    private static IEnumerable<NamedObject> Stems(IEnumerable<NamedObject> objects) =>
        objects.Where(item => item.Index != Format.RestIndex);

    /// <summary>The bus that feeds each file during a section, if any does.</summary>
    private static int?[] Buses(Section section, string[] names)
    {
        Dictionary<string, int?> buses = Stems(section.Objects)
            .ToDictionary(stem => stem.Name, stem => (int?)stem.Index, StringComparer.OrdinalIgnoreCase);
        return [.. names.Select(name => buses.GetValueOrDefault(name)), Format.RestIndex];
    }

    private static void Widen(ReadOnlySpan<float> samples, Span<double> destination)
    {
        TensorPrimitives.ConvertTruncating(samples, destination);
        destination[samples.Length..].Clear();
    }
}
