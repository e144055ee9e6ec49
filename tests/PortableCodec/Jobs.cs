using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ussr.Dsp;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Tests;
using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.RoundTrip;

namespace Ussr.PortableCodec;

/// <summary>Each works from files to files and printed lines, which the tests then judge.</summary>
internal static class Jobs
{
    public static void Encode(string stemFolder, Delivery delivery, string mixPath, string sidecarPath)
    {
        var encoded = Encoded.From(Song.Read(stemFolder), new EncoderSettings { Delivery = delivery });
        encoded.Mix.Write(mixPath, bits: delivery == Delivery.Bits16 ? 16 : 24);
        File.WriteAllBytes(sidecarPath, encoded.Sidecar);
    }

    /// <summary>Writes each stem that sounds to NAME.wav. Prints the frames' outcomes, then the names.</summary>
    public static void Decode(string mixPath, Separator separator, string folder, string? sidecarPath)
    {
        var mix = AudioClip.Read(mixPath);
        Sidecar? sidecar = sidecarPath is null ? null : SidecarLoader.Load(sidecarPath);
        var decoder = new Decoder(mix.SampleRate) { Separator = separator, Sidecar = sidecar };
        var decoded = Decoded.Through(decoder, mix);

        Console.WriteLine(string.Join(' ', decoded.Frames.Select(frame => frame.Outcome)));
        Directory.CreateDirectory(folder);
        for (int index = 0; index < Format.MaxStems; index++)
        {
            if (decoded.Objects[index].Peak == 0) continue;
            string name = decoder.Names.Display(index);
            decoded.Objects[index].Write(Path.Combine(folder, $"{name}.wav"));
            Console.WriteLine(name);
        }
    }

    /// <summary>Prints the row of integers.tsv for a file that has a frame on each line, in base 64.</summary>
    public static void Parse(int rate, string framesPath)
    {
        Resolution[] ladder = Resolution.Ladder(rate);
        IEnumerable<byte[]> frames = File.ReadLines(framesPath).Select(Convert.FromBase64String);
        List<int> values = [.. frames.SelectMany(frame => Symbols.Of(frame, ladder).Values)];
        uint sum = Crc32.HashToUInt32(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
        Console.WriteLine($"{rate}\t{values.Count}\t{sum:x8}");
    }
}
