namespace Ussr.Plugin.Tests.Sends;

/// <summary>A second copy of the module shares nothing with the first, just as if it were in another process.</summary>
public sealed class StrayTests : SendTests, IDisposable
{
    private const string Elsewhere = "Sends are in another process", LargeRest = "Rest is large";
    private const int StepSamples = 4096;

    private static readonly Stereo[] Stems = Song.Compose(3, Song.Length, seed: 7);

    private readonly FreshModule _otherProcess = new();
    private readonly ScratchFolder _folder = new();
    private readonly Project _tracks;
    private readonly SendTrack _stray;

    public StrayTests(FreshModule module) : base(module)
    {
        _tracks = new Project(_otherProcess.Loaded, Song.Rate);
        _stray = _tracks.AddTrack("vocals", Stems[0]);
    }

    public void Dispose()
    {
        _tracks.Dispose();
        _otherProcess.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    public void Sends_that_the_encoder_cannot_reach_are_reported_and_its_sidecar_is_flawed(int masterLatency)
    {
        using Project master = Writing([Stereo.Sum(Stems).Delayed(masterLatency)]);

        PlayUntilFound(master);

        AssertStatus("No encoder", _stray.Plugin);
        AssertSidecar("Flawed", master);
        AssertStatus(Elsewhere, master.Encoder);
    }

    [Fact]
    [Slow]
    public void The_sends_of_another_song_in_a_second_host_of_the_same_name_do_not_spoil_a_sidecar()
    {
        using Project owner = Writing([Stereo.Sum(Stems)]), bystander = Writing([Song.Mix, Song.Stems[0]]);

        // Three times over, so that the bystander has had as much chance to look as the owner.
        for (int time = 0; time < 3; time++)
        {
            owner.Encoder.Deactivate();
            owner.Encoder.Activate();
            PlayUntilFound(owner, bystander);
        }

        AssertStatus(LargeRest, bystander.Encoder);
        AssertSidecar("Written", bystander);
    }

    [Fact]
    public void Sends_that_were_out_of_reach_in_one_pass_do_not_spoil_the_next()
    {
        using Project master = Writing([Stereo.Sum(Stems), Stems[1]]);
        PlayUntilFound(master);
        AssertSidecar("Flawed", master);
        _tracks.Remove(_stray);

        master.Master.Set("Write Sidecar", 1);
        master.Bounce();

        AssertStatus(LargeRest, master.Encoder);
        AssertSidecar("Written", master);
    }

    private static void AssertSidecar(string beginning, Project project)
    {
        // The song ends, or the sidecar would be flawed for being cut short.
        project.Master.Run(Stereo.Silence(project.Encoder.LatencySamples));
        StandStill(project);
        string Status() => project.Encoder.Text("Sidecar Status");
        Eventually(() => Status() is not ("Armed" or "Writing"), Status);
        Assert.StartsWith(beginning, Status(), StringComparison.Ordinal);
    }

    private Project Writing(Stereo[] inputs)
    {
        var project = new Project(Module, Song.Rate) { Inputs = inputs };
        project.AddEncoder(PartialState(EncoderName, $"sidecar.path={_folder[$"{inputs.Length}.ussr"]}"));
        project.Master.Set("Write Sidecar", 1);
        return project;
    }

    // The stray track and the masters play their songs over and over, in step, with no jump on the timeline.
    private void PlayUntilFound(params Project[] masters)
    {
        string Status() => masters[0].Encoder.Text("Status");
        Eventually(
            () =>
            {
                var step = new Stretch((int)(_stray.Player.Position % (Song.Length - StepSamples)), StepSamples);
                _stray.Player.Run(step.Of(_stray.Audio));
                foreach (Project project in masters) project.Master.Run([.. project.Inputs.Select(step.Of)]);
                return Status().StartsWith(Elsewhere, StringComparison.Ordinal);
            },
            Status);
    }
}
