using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Files.Tests;

public sealed class StemTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly ScratchSpace _unpacked = new();

    public void Dispose()
    {
        _scratch.Dispose();
        _unpacked.Dispose();
    }

    [Fact]
    public void A_folder_gives_its_audio_in_a_file_managers_order_and_none_of_its_clutter()
    {
        foreach (string name in (string[])["10 vocals.WAV", "2 Bass.wav", "барабаны.wav", "ギター.Wav"])
            Write(name);
        foreach (string name in (string[])[".DS_Store", "._2 Bass.wav", "2 Bass.wav.asd", "2 Bass.wav.reapeaks"])
            File.WriteAllText(_scratch[name], "clutter");
        string[] expected = ["2 Bass", "10 vocals", "барабаны", "ギター"];
        Assert.Equal(expected, Names(_scratch.Root));
        Assert.Equal(expected, Names(_scratch["*"]));
        Assert.Equal(expected.Order(), Names(Directory.GetFiles(_scratch.Root)).Order());
    }

    [Fact]
    public void Left_and_right_files_make_one_stereo_stem()
    {
        Write("piano.R.wav", channels: 1, left: 0.25, length: 3);
        Write("piano.L.wav", channels: 1, left: 0.5, length: 2);
        Stem stem = Assert.Single(Gather(_scratch["piano.R.wav"], _scratch["piano.L.wav"]).Stems);
        Assert.Equal("piano", stem.Name);
        using var reader = new StemReader(stem, 44_100);
        double[] left = [9, 9, 9, 9], right = [9, 9, 9, 9];
        Assert.Equal(3, reader.Read(left, right));
        Assert.Equal([0.5, 0.5, 0, 0, 0.25, 0.25, 0.25, 0], [.. left, .. right]);
    }

    [Theory]
    [InlineData("bass_L", "bass_R", "bass")]
    [InlineData("bass - l", "bass - r", "bass")]
    [InlineData("Bass Left", "bass RIGHT", "Bass")]
    [InlineData("bass (L)", "bass (R)", "bass")]
    [InlineData("bass[Left]", "bass[Right]", "bass")]
    [InlineData("OHL", "OHR", "OH")]
    [InlineData("GtrLeft", "GtrRight", "Gtr")]
    [InlineData("L_bass", "R_bass", "bass")]
    [InlineData("bass.L_01", "bass.R_01", "bass_01")]
    [InlineData("07 OH L", "08 OH R", "07 OH")]
    [InlineData("R & B keys_L", "R & B keys_R", "R & B keys")]
    [InlineData("ele\u0301ctrica-L", "el\u00E9ctrica-R", "ele\u0301ctrica")]
    public void Every_usual_spelling_of_the_sides_makes_a_pair(string left, string right, string name)
    {
        StemSet set = Gather(Write(right + ".wav", channels: 1), Write(left + ".wav", channels: 1));
        Assert.Equal([name], set.Names);
        Assert.Equal(
            [_scratch[left + ".wav"], _scratch[right + ".wav"]], set.Recordings.Select(half => half.Input.Path));
        Assert.Equal([Side.Left, Side.Right], set.Recordings.Select(half => half.Side));
        Assert.Empty(set.Remarks);
    }

    [Fact]
    public void Names_that_only_look_like_sides_stay_apart()
    {
        foreach (string name in (string[])["guitar", "vocal", "1 amp L", "1 amp R", "2 amp L", "2 amp R"])
            Write(name + ".wav", channels: 1);
        Write("pad L.wav");
        Write("pad R.wav");
        Assert.Equal(["1 amp", "2 amp", "guitar", "pad L", "pad R", "vocal"], Names(_scratch.Root));
        Assert.Empty(Gather(_scratch.Root).Remarks);
    }

    [Fact]
    public void Half_a_pair_is_a_mono_stem_and_that_is_said()
    {
        StemSet set = Gather(Write("piano.L.wav", channels: 1));
        Assert.Equal("piano.L", set.Stems[0].Name);
        Assert.Contains("other half", Assert.Single(set.Remarks).Text);
    }

    [Fact]
    public void A_name_used_twice_is_numbered_without_taking_anothers()
    {
        string longName = new('я', 40);
        string[] files = ["vocals.wav", "Vocals.aif", "vocals 2.wav", longName + ".wav", longName + ".aif"];
        Assert.Equal(
            ["vocals", "Vocals 3", "vocals 2", longName[..31], longName[..30] + " 2"],
            Names([.. files.Select(file => Write(file))]));
    }

    [Fact]
    public void A_master_that_lies_among_the_stems_is_not_one_of_them()
    {
        string bass = Write("bass.wav"), master = Write("master.wav");
        Assert.Equal(["bass"], StemSet.Gather(new([_scratch.Root]) { Master = master }, _unpacked).Names);
        Assert.Equal(["bass"], StemSet.Gather(new([bass, master]) { Master = master }, _unpacked).Names);
    }

    [Theory]
    [InlineData(1, 0, 0.3536, 0.3536)]
    [InlineData(1, -1, 0.5, 0)]
    [InlineData(1, 0.5, 0.1913, 0.4619)]
    [InlineData(2, 0, 0.5, 0.25)]
    [InlineData(2, 1, 0, 0.5303)]
    public void Panning_keeps_a_mono_stems_power_and_ends_in_one_channel(int channels, double pan, double l, double r)
    {
        using var reader = new StemReader(Gather(Write("a.wav", channels)).Stems[0] with { Pan = pan }, 44_100);
        double[] left = [0], right = [0];
        reader.Read(left, right);
        Assert.Equal((l, r), (Math.Round(left[0], 4), Math.Round(right[0], 4)));
    }

    [Fact]
    public void Without_a_master_the_commonest_rate_that_the_codec_runs_at_is_taken()
    {
        string odd = Write("odd.wav", rate: 48_000), low = Write("low.wav", rate: 22_050);
        Assert.Equal(44_100, Gather(odd, Write("a.wav"), Write("b.wav")).SampleRate);
        Assert.Equal(48_000, Gather(_scratch["a.wav"], odd).SampleRate);
        Assert.Equal(48_000, Gather(low, low, odd).SampleRate);
        Assert.Matches("lowest.wav: .*4000 Hz.*8000 to 384000", Refusal(odd, Write("lowest.wav", rate: 4000)));
    }

    [Theory]
    [InlineData(8_000, 1)]
    [InlineData(48_000, 2)]
    [InlineData(384_000, 2)]
    public void A_resampled_stem_keeps_its_length_and_its_timing(int rate, int channels)
    {
        static double[] Swell(int rate) => [.. Enumerable.Range(0, rate).Select(n =>
            0.5 * Math.Pow(double.SinPi((double)n / rate), 4) * double.SinPi(2000.0 * n / rate))];
        new AudioClip(rate, Swell(rate), Swell(rate)).Write(_scratch["a.wav"], channels: channels);
        using var reader = new StemReader(Gather(_scratch["a.wav"], Write("b.wav")).Stems[0], 44_100);
        double[] left = new double[50_000], right = new double[50_000];

        Assert.Equal(77, reader.Read(left.AsSpan(0, 77), right));
        Assert.Equal(44_100 - 77, reader.Read(left.AsSpan(77), right.AsSpan(77)));

        double gain = channels == 1 ? Math.Sqrt(0.5) : 1;
        Assert.InRange(Swell(44_100).Zip(right, (truth, read) => Math.Abs(gain * truth - read)).Max(), 0, 1e-6);
    }

    [Fact]
    public void A_rate_out_of_range_is_named() =>
        Assert.Matches("a.wav: .*22050 Hz.*32000 to 192000", Refusal(Write("a.wav", rate: 22_050)));

    [Fact]
    public void A_folder_without_audio_is_refused() => Assert.Contains("no audio files", Refusal(_scratch.Root));

    private StemSet Gather(params string[] paths) => StemSet.Gather(new StemRequest(paths), _unpacked);

    private string[] Names(params string[] paths) => [.. Gather(paths).Names];

    private string Refusal(params string[] paths) => Assert.Throws<InputException>(() => Names(paths)).Message;

    private string Write(string name, int channels = 2, double left = 0.5, int length = 4, int rate = 44_100)
    {
        new AudioClip(rate, [.. Enumerable.Repeat(left, length)], [.. Enumerable.Repeat(0.25, length)])
            .Write(_scratch[name], bits: 16, channels);
        return _scratch[name];
    }
}
