using Ussr.Dsp;
using Ussr.Dsp.Format1;

namespace Ussr.Fuzz.Targets;

/// <summary>A sidecar file, parsed and then played against the audio that the seeds were made from.</summary>
public sealed class SidecarTarget : CodecTarget
{
    // Made on first use: instrumented code must not run before the fuzzer is ready.
    private static readonly Lazy<Decoder> Player = new(() => new Decoder(SampleRate));
    private static readonly Lazy<double[][]> Audio = new(() => [Mix(0), Mix(1)]);

    public override IEnumerable<byte[]> Seeds()
    {
        List<byte[]> records = Records(new() { SidecarKbpsPerObject = 16 });
        byte[] body = [.. records.SelectMany(record => record)];
        yield return [.. SidecarFormat.Header(SampleRate), .. body, .. SidecarFormat.Trailer(records.Count)];
        yield return [.. SidecarFormat.Header(48000), .. SidecarFormat.Trailer(0)];
    }

    protected override void Prepare() => _ = (Player.Value, Audio.Value);

    protected override void Run(byte[] input)
    {
        Sidecar sidecar;
        try
        {
            sidecar = Sidecar.Parse(input);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            return;
        }
        double[] left = [.. Audio.Value[0]], right = [.. Audio.Value[1]];
        Decoder decoder = Player.Value;
        lock (decoder)
        {
            (decoder.Sidecar, decoder.SidecarOffsetSamples) = (sidecar, 0);
            decoder.Remix.SetSolo(1, true);
            decoder.Reset();
            decoder.Process(left, right, null);
        }
        Require(left.Concat(right).All(x => Math.Abs(x) < 16), "The output is not finite, or far louder than the mix.");
    }
}
