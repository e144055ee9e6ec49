using Ussr.Files;
using Ussr.RoundTrip;

namespace Ussr.Plugin.Tests.Sends;

/// <summary>Many hosts have no slot after the fader, so a send there hears its track without the automation.</summary>
public class FaderTests(FreshModule module) : SendTests(module)
{
    [Fact]
    [Slow]
    public void A_send_before_a_moving_fader_gives_the_object_as_it_is_heard()
    {
        MasterCase given = RealMasters.Of("reggae", MasterCase.Ridden);
        int rate = given.Master.SampleRate;
        using var project = new Project(Module, rate) { Inputs = [AsStereo(given.Master)] };
        foreach ((int index, AudioClip stem) in given.Stems.Stems.Index())
            project.AddTrack(given.Stems.Names[index], AsStereo(stem), index + 1);
        project.AddEncoder();

        project.Play(new Stretch(0, given.Master.Length));
        Stereo[] objects = Song.Split(project.Bounce(), project.Tracks.Count, rate);

        double[] sdrs = given.Sdrs(objects.Select(audio => new AudioClip(rate, audio.Left, audio.Right)));
        TestContext.Current.TestOutputHelper.WriteLine(given.Listed(sdrs));

        // Every object, since a fader that is not followed spoils the others more than its own.
        Assert.All(sdrs, sdr => Assert.True(sdr >= 28, $"An object is at {sdr:0.0} dB."));
    }

    private static Stereo AsStereo(AudioClip clip) => new(clip.Left, clip.Right);
}
