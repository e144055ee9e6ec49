using Ussr.Files.Containers;
using Ussr.Files.Containers.Carriers;
using Ussr.Files.Tags;

namespace Ussr.Fuzz.Targets;

/// <summary>Any kind of file that can hold data: it is read, given new data, and read again.</summary>
public sealed class CarrierTarget : FuzzTarget
{
    private static readonly byte[] Data = [.. Enumerable.Range(0, 301).Select(i => (byte)(7 * i))];

    public override IEnumerable<byte[]> Seeds() =>
        new FuzzTarget[] { new WavTarget(), new FlacTarget(), new MpegTarget(), new OggTarget(), new Mp4Target() }
            .SelectMany(target => target.Seeds())
            .SelectMany(plain => (byte[]?[])[plain, WithData(plain)])
            .OfType<byte[]>();

    protected override void Run(byte[] input)
    {
        try
        {
            var carrier = Carrier.Of(new MemoryStream(input));
            carrier?.HasMark();
            Require(!(carrier?.ReadData(length => new byte[length]).Length > input.Length), "Data came from nowhere.");
        }
        catch (Exception error) when (IsRefusal(error))
        {
        }
        try
        {
            Truncation.IsCutShort(new MemoryStream(input));
        }
        catch (Exception error) when (IsRefusal(error))
        {
        }
        if (WithData(input) is not { } written)
            return;
        Memory<byte> found = Carrier.Of(new MemoryStream(written))!.ReadData(length => new byte[length]);
        Require(found.Span.SequenceEqual(Data), "The data that was written is not what is read.");
    }

    private static byte[]? WithData(byte[] file)
    {
        try
        {
            using var output = new MemoryStream();
            Carrier.Of(new MemoryStream(file))?.Write(Data, new AudioTags(), output);
            return output.Length > 0 ? output.ToArray() : null;
        }
        catch (Exception error) when (IsRefusal(error))
        {
            return null;
        }
    }
}
