using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Match;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Residual;
using Ussr.Dsp.Transforms;

namespace Ussr.Dsp.Tests;

public class RateControlTests
{
    private const int Frames = 40, RoomBytes = 64;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 32)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_frame_that_has_room_gets_a_residual(int seed)
    {
        var random = new Random(seed);
        int rate = random.GetItems([32_000, 44_100, 48_000, 96_000, 192_000], 1)[0], maxBytes = 0, withRoom = 0;
        AudioClip[] parts = Band(random.Next(3, 17), (Frames + 2.0) * Format.HopSamples / rate, rate, seed).Stems;
        double level = Math.Pow(10, -2 * random.NextDouble()), bleed = seed % 2 * random.NextDouble();
        Song song = Song.Of([.. parts.Select(part =>
            part.Plus(parts[0], bleed).Scaled(level * Math.Pow(10, -random.NextDouble())))]);
        Resolution[] ladder = Resolution.Ladder(rate);
        (FrameDescriber describer, FramePacker packer) = (new(rate, ladder), new(rate, ladder));
        var analyser = new ResidualAnalyser();
        (FramePlan newest, FramePlan due) = (new(ladder), new(ladder));
        packer.Reset();

        foreach (Scene scene in ScenesOf(song))
        {
            int dueBytes = maxBytes;
            maxBytes = (int)(60 * Math.Pow(50, random.NextDouble()));
            newest.Begin(isWanted: true);
            describer.Describe(scene, new ObjectNames(), new(), new FrameBudget(maxBytes, NoiseDb: 30), newest);
            analyser.Add(scene, newest.Model.Sounding, newest.Beams, due.Residuals);
            packer.Begin(due, dueBytes, finestCoarseness: 0);
            bool hasRoom = due is { Fits: true, WantsResidual: true } && dueBytes - due.Payload.Length >= RoomBytes;
            for (int trial = 0; trial < FramePacker.MaxTrials; trial++)
                packer.Improve();

            Assert.InRange(due.Payload.Length, 0, dueBytes);
            Assert.False(hasRoom && due.Coarseness is null, $"It took {due.Payload.Length} bytes of {dueBytes}.");
            withRoom += hasRoom ? 1 : 0;
            (newest, due) = (due, newest);
        }
        Assert.InRange(withRoom, Frames / 4, Frames);
    }

    [Fact]
    public void A_song_whose_first_frames_have_little_room_gets_its_residual_after_them()
    {
        Song song = Song.Read(Checkout.Shared("hard/daisy"));

        Encoded encoded = Encoded.From(song, new() { Delivery = Delivery.Bits16 });

        Assert.InRange(encoded.Encoder.Status.FramesDescriptionOnly, 0, 4);
        AssertAtLeast(18, Decoded.From(encoded.Mix.Exported(16)).Sdrs(song).Average(), "SDR");
    }

    private static IEnumerable<Scene> ScenesOf(Song song)
    {
        var (master, stems, scene) = (new History<float>(4 * Format.HopSamples), new StemHistory(), new Scene());
        var builder = new SceneBuilder(master, stems);
        var block = new BusBlock(song.Stems.Length, Format.HopSamples);
        var sum = new StereoBuffer<float>(Format.HopSamples);
        for (int start = 0; start < Frames * Format.HopSamples; start += Format.HopSamples)
        {
            Encoded.Fill(block, song, start);
            stems.Write(0, start, block, 0, Format.HopSamples);
            stems.Write(1, start, block, 0, Format.HopSamples);
            stems.Sum.Read(start, sum);
            master.Write(start, sum);
            builder.BuildPlain(scene, start - Format.HopSamples, leadSamples: 0);
            builder.List(scene, new ObjectNames());
            yield return scene;
        }
    }
}
