using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests;

public sealed class RemixTests(DemoSong demo) : ScratchTests
{
    [Theory]
    [InlineData("pcmv")]
    [InlineData("wiener")]
    public void The_split_files_are_floating_point_and_sum_to_the_mix(string separator)
    {
        string folder = Split(demo.MixPath, "--separator", separator);
        Dictionary<string, AudioClip> objects = ReadAll(folder);
        Assert.Equal(demo.Stems.Keys, objects.Keys.Except(["rest"]));
        Assert.InRange(objects.Values.Append(demo.Mix.Scaled(-1)).Sum().Peak, 0, 1e-6);
        AssertAtLeast(25, MeanSdr(demo.Stems, folder), "Mean SDR");
        using var reader = AudioReader.Open(Path.Join(folder, "bass.wav"));
        Assert.True(reader.Format.IsFloat);
    }

    [Theory]
    [InlineData]
    [InlineData("--bits", "24")]
    [InlineData("--gain", "bass=0", "--pan", "keys=0")]
    public void A_remix_that_changes_nothing_is_the_mix_bit_for_bit(params string[] options) =>
        AssertSame(demo.Mix, Remix(demo.MixPath, options));

    [Theory]
    [InlineData("flute=-6", -6)]
    [InlineData("flute=-6dB", -6)]
    [InlineData("Flute=-6,5", -6.5)]
    [InlineData("FLUTE=−6.5 db", -6.5)]
    [InlineData("3=+3", 3)]
    [InlineData("flute=off", -1000)]
    public void A_gain_means_what_it_says(string argument, double decibels)
    {
        AudioClip change = new[] { Remix(demo.MixPath, "--gain", argument), demo.Mix.Scaled(-1) }.Sum();
        AssertAtLeast(28, Sdr(demo.Stems["flute"].Scaled(Gain(decibels) - 1), change), "SDR");
    }

    [Fact]
    public void Solos_keep_just_those_objects_from_the_first_sample()
    {
        AudioClip remix = Remix(demo.MixPath, "--solo", "bass", "--solo", "guitar", "--output-gain", "-6");
        AudioClip wanted = new[] { demo.Stems["bass"], demo.Stems["guitar"] }.Sum().Scaled(Gain(-6));
        AssertAtLeast(25, Sdr(wanted, remix), "SDR");
        Assert.InRange(remix.Cut(..4096).Energy, 0, 1.1 * wanted.Cut(..4096).Energy);
    }

    [Fact]
    public void Muting_everything_gives_silence()
    {
        string[] mutes = [.. demo.Stems.Keys.Append("Rest").SelectMany(name => new[] { "--mute", name })];
        Assert.Equal(0, Remix(demo.MixPath, mutes).Peak);
    }

    [Theory]
    [InlineData("bass=100")]
    [InlineData("bass=right")]
    public void A_mono_object_panned_to_the_end_is_in_one_channel_at_the_same_power(string pan)
    {
        AudioClip remix = Remix(demo.MixPath, "--solo", "bass", "--pan", pan), bass = demo.Stems["bass"];
        AudioClip wanted = (bass with { Left = new double[bass.Length] }).Scaled(Math.Sqrt(2));
        AssertAtLeast(25, Sdr(wanted, remix), "SDR");
    }

    [Fact]
    public void An_unknown_name_lists_the_known_ones() => Assert.Contains(
        "'vocals'. There are: 1 bass, 2 drums, 3 flute, 4 guitar, 5 keys, 6 strings, 17 rest",
        Refusal(2, "remix", demo.MixPath, "-o", OutPath, "--mute", "vocals"));

    [Fact]
    public void A_remix_in_floating_point_keeps_its_level_and_says_that_it_will_clip() => Assert.Matches(
        "over full scale, and will clip.*--output-gain",
        RunUssr("remix", demo.MixPath, "-o", OutPath, "--gain", "drums=12").Error);

    [Theory]
    [InlineData("loud.flac", "24", 100)]
    [InlineData("loud.wav", "16", 65)]
    public void A_remix_in_integers_is_turned_down_just_enough_and_says_by_how_much(string name, string bits, int sdr)
    {
        AudioClip loud = Remix(demo.MixPath, "--gain", "drums=12");

        string note = RunUssr("remix", demo.MixPath, "-o", Scratch[name], "--gain", "drums=12", "--bits", bits).Error;

        double told = double.Parse(Regex.Match(note, @"turned down by (\S+) dB").Groups[1].Value, null);
        AudioClip written = AudioClip.Read(Scratch[name]);
        AssertAtLeast(sdr, Sdr(loud.Scaled(Gain(-told)), written), "SDR");
        Assert.InRange(written.Peak, Gain(-0.02), 0.99997);
    }

    [Theory]
    [InlineData("-6", 0.501187)]
    [InlineData("off", 0)]
    public void The_output_gain_also_acts_on_audio_that_has_no_data(string decibels, double gain)
    {
        AudioClip unmarked = demo.Stems.Values.Sum().Scaled(0.5), both = unmarked.Then(demo.Mix).Then(unmarked);
        both.Save(MixPath, bits: 24);

        AudioClip remix = Remix(MixPath, "--output-gain", decibels);

        Assert.InRange(new[] { remix, both.Scaled(-gain) }.Sum().Peak, 0, 1e-6);
    }

    [Fact]
    public void Two_songs_in_a_row_each_come_out_by_their_own_names()
    {
        // In the second song the flute is object 2, where the first has its drums.
        AudioClip flute = demo.Stems["flute"], piano = demo.Stems["keys"], silence = Silence(flute.Length);
        RunUssr("encode", piano.Save(Scratch["piano.wav"]), demo.StemPath("flute"), "-o", Scratch["second.wav"]);
        demo.Mix.Then(AudioClip.Read(Scratch["second.wav"])).Save(MixPath, bits: 24);
        void AssertSong(AudioClip wanted, AudioClip actual)
        {
            if (wanted == silence)
                Assert.Equal(0, actual.Cut(4096..^4096).Peak);
            else
                AssertAtLeast(25, Sdr(wanted, actual), "SDR");
        }

        void AssertEachSong(AudioClip first, AudioClip second, AudioClip actual)
        {
            AssertSong(first, actual.Cut(..flute.Length));
            AssertSong(second, actual.Cut(flute.Length..));
        }

        Assert.Equal([.. demo.Stems.Keys, "piano"], Info(MixPath).Objects);
        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath));
        AssertEachSong(flute, flute, objects["flute"]);
        AssertEachSong(demo.Stems["drums"], silence, objects["drums"]);
        AssertEachSong(silence, piano, objects["piano"]);
        AssertEachSong(flute, flute, Remix(MixPath, "--solo", "flute"));
        AssertEachSong(silence, piano, Remix(MixPath, "--solo", "piano"));
    }
}
