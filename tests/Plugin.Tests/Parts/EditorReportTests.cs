using Ussr.Files;
using Ussr.Link;
using Ussr.Plugin.Effects;
using Ussr.Plugin.Vst3;

namespace Ussr.Plugin.Tests.Parts;

/// <summary>What the effects tell an editor of a pass, and play for it.</summary>
public class EditorReportTests
{
    private const int Rate = Song.Rate;

    [Fact]
    public void A_pass_is_summed_up_as_a_listener_finds_it_and_outlasts_the_stop()
    {
        // Around its third second the first stem drops under the others, but not so far as to be at rest.
        Stereo[] stems = Song.Compose(Song.StemCount, 4 * Rate);
        const int From = 2 * Rate - 4096, To = 3 * Rate + 4096;
        stems[0] = stems[0][..From].Then(stems[0][From..To].Map(x => x / 8)).Then(stems[0][To..]);
        using var encoder = new WatchedPlugin(EncoderEffect.Class) { IsPlaying = false };
        encoder.Run(Stereo.Silence(1000));
        Assert.Equal((true, 0), (encoder.Editor.EncoderReport.IsAtRest, encoder.Editor.LastPass.Number));

        (encoder.IsPlaying, encoder.Mode, encoder.Position) = (true, ProcessMode.Offline, 60 * Rate);
        Stereo bounce = encoder.Bounce([Stereo.Sum(stems), .. stems]);
        Assert.False(encoder.Editor.EncoderReport.IsAtRest);
        (encoder.IsPlaying, encoder.Mode) = (false, ProcessMode.Realtime);
        encoder.Run(Stereo.Silence(Rate));

        PassSummary pass = encoder.Editor.LastPass;
        Assert.Equal((true, 1, true), (encoder.Editor.EncoderReport.IsAtRest, pass.Number, pass.IsRender));
        Assert.Equal((60, 64), (pass.FromSeconds, pass.ToSeconds));
        Assert.InRange(pass.TruePeakDb - 20 * Math.Log10(bounce.Peak), -0.01, 0.3);
        Stereo[] objects = Song.Split(bounce.Rounded(24));
        for (int stem = 0; stem < stems.Length; stem++)
            Assert.Equal(objects[stem].Middle().SdrAgainst(stems[stem].Middle()), pass[stem].QualityDb, 3.0);
        Range worst = (2 * Rate)..(3 * Rate);
        Assert.Equal(objects[0][worst].SdrAgainst(stems[0][worst]), pass[0].WorstDb, 3.0);
        Assert.Equal(62, pass[0].WorstAtSeconds, 0.1);
        Assert.Equal(double.NaN, pass[Song.StemCount].QualityDb);
    }

    [Theory]
    [InlineData(1e-3, 30, 1)]
    [InlineData(1e-9, 10, 2)]
    public void A_rest_is_the_worst_second_only_if_it_holds_the_error(double loudError, double worstDb, double at)
    {
        var score = new ObjectScore();
        foreach ((int second, (double power, double error)) in new[] { (1, 0), (1, loudError), (1e-4, 1e-5) }.Index())
            score.Add(new(power, error, power, MatchError: 0), second);

        ObjectSummary summary = score.Summary(othersPower: 1);
        Assert.Equal((worstDb, at), (Math.Round(summary.WorstDb), summary.WorstAtSeconds));
    }

    [Fact]
    public void A_latched_audition_leaves_an_object_out_and_never_reaches_a_render_that_is_not_announced()
    {
        using var encoder = new WatchedPlugin(EncoderEffect.Class);
        encoder.Run(Stereo.Silence(1000));
        int run = encoder.Editor.Run;
        encoder.BeforeBlock = () => encoder.Editor.Hold(Audition.WithoutObject(1), run);
        AssertClose(Song.Mix.Plus(Song.Stems[1], -1).Middle(), encoder.Bounce(Song.Inputs).Middle(), 30);
        Assert.Equal(double.NaN, encoder.Editor.LastPass.TruePeakDb);

        encoder.IsPlaying = false;
        encoder.Run(Stereo.Silence(1000));
        (encoder.IsPlaying, encoder.Position) = (true, 0);
        AssertClose(Song.Mix, encoder.Bounce(Song.Inputs), 35);
    }

    [Fact]
    public void A_decoder_knows_where_its_file_lies_once_it_has_heard_it()
    {
        using var folder = new ScratchFolder();
        new AudioClip(Rate, Song.Bounce.Left, Song.Bounce.Right).Write(folder["song.wav"]);
        using var decoder = new WatchedPlugin(DecoderEffect.Class);
        decoder.Effect.ChooseSidecar(folder["song.wav"]);
        Eventually(() => decoder.Editor.Sidecar.State == SidecarState.Ready, () => decoder.Editor.Sidecar.Message);
        decoder.Run(Stereo.Silence(12_345));
        Assert.Null(decoder.Editor.DecoderReport.PlaceSeconds);

        decoder.Run(Song.Bounce);
        decoder.IsPlaying = false;
        decoder.Run(Stereo.Silence(Rate));
        Assert.Equal(12_345.0 / Rate, decoder.Editor.DecoderReport.PlaceSeconds);

        decoder.Effect.ChooseSidecar("");
        decoder.Run(Stereo.Silence(1000));
        Assert.Null(decoder.Editor.DecoderReport.PlaceSeconds);
    }
}
