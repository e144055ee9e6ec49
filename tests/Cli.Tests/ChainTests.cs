using System.Text.Json.Nodes;

namespace Ussr.Cli.Tests;

/// <summary>Real songs behind whole mastering chains.</summary>
[Slow]
public sealed class ChainTests(Encodings encodings) : MasterScratchTests
{
    private static readonly Once<string, Dictionary<string, AudioClip>> BehindWhole = new();

    [Theory]
    [InlineData("eq", 35.3)]
    [InlineData("width", 37.3)]
    [InlineData("multiband", 33)]
    [InlineData("saturate", 30.5)]
    [InlineData("limit", 41)]
    [InlineData(MasteringChain.Whole, 27.2)]
    public void Objects_come_back_as_they_sound_behind_a_chain(string stages, double leastDb)
    {
        AssertAtLeast(leastDb, SongNames.Average(name =>
        {
            Dictionary<string, AudioClip> heard = Heard(name, stages);
            Encodings.Encoding encoding = encodings.Mastered(name, stages, heard.Values.Sum());
            Assert.DoesNotMatch("polarity|left out|is cut|resampled|moved .* (earlier|later)", encoding.Report.Output);
            Assert.Empty(encoding.Report.Error);
            return Score(heard, encoding.MixPath);
        }), "Mean SDR");
    }

    [Fact]
    public void A_track_that_is_in_no_stem_stays_in_Rest_behind_the_whole_chain()
    {
        (double Routed, double Unrouted)[] scores = [.. SongNames.Select(name =>
        {
            Dictionary<string, AudioClip> heard = Heard(name);
            AudioClip master = heard.Values.Sum();
            heard.Remove(
                heard.OrderBy(stem => stem.Value.Energy).ElementAt(heard.Count / 2).Key, out AudioClip? unrouted);
            Command encoding = Encode(master, [.. heard.Keys.Select(stem => Path.Join(Folder(name), stem + ".flac"))]);
            Assert.Equal(RestDb(encoding) > -20, encoding.Error.Contains("in no stem", StringComparison.Ordinal));
            string objects = Split(MixPath);
            return (MeanSdr(heard, objects), Sdr(unrouted!, AudioClip.Read(Path.Join(objects, "rest.wav"))));
        })];
        Assert.Multiple(
            () => AssertAtLeast(21.3, scores.Average(score => score.Routed), "Mean SDR"),
            () => AssertAtLeast(14, scores.Average(score => score.Unrouted), "SDR of Rest"));
    }

    [Theory]
    [InlineData(
        "highpass=f=30,equalizer=f=250:t=q:w=2:g=-3,treble=g=3:f=9000,stereotools=slev=1.3," +
        "acompressor=threshold=-20dB:ratio=3:attack=10:release=120:makeup=2,asoftclip=type=tanh," +
        "alimiter=level_in=2:limit=0.95")]
    [InlineData(
        "highpass=f=28,highpass=f=28,bass=g=2,mcompand='0.005,0.1 6 -70/-70,-30/-30,0/-15 150 | 0.003,0.05 6 " +
        "-70/-70,-30/-30,0/-15 2500 | 0.001,0.03 6 -70/-70,-36/-36,0/-18 20000',volume=6dB,aexciter=amount=0.5," +
        "extrastereo=m=1.3:c=0,alimiter=level_in=2.5:limit=0.95")]
    public void What_ffmpegs_filters_do_to_the_stems_goes_to_the_objects_and_not_to_Rest(string filters)
    {
        Assert.All(SongNames, name =>
        {
            Ffmpeg("-y", "-i", Stems(name).Values.Sum().Save(OutPath), "-af", filters, "-c:a", "pcm_s24le",
                MasterPath);
            AssertAtLeast(28, -RestDb(Encode(AudioClip.Read(MasterPath), Folder(name))), $"{name}: mix to Rest");
        });
    }

    [Theory]
    [InlineData("beat")]
    [InlineData("falcon69")]
    [InlineData("reggae")]
    public void Evaluate_tells_what_a_listener_gets_and_what_a_karaoke_leaves_of_the_vocal(string name)
    {
        Dictionary<string, AudioClip> heard = Heard(name);
        AudioClip master = heard.Values.Sum(), backing = master.Plus(heard["vocals"], -1);
        Encodings.Encoding encoding = encodings.Mastered(name, MasteringChain.Whole, master);
        Dictionary<string, AudioClip> objects = ReadAll(Split(encoding.MixPath));
        AudioClip left = Remix(encoding.MixPath, "--mute", "vocals").Plus(backing, -1);
        double mutedDb = -Sdr(heard["vocals"], heard["vocals"].Plus(left));
        double mutedToMixDb = -Sdr(backing, backing.Plus(left));

        JsonNode told =
            JsonNode.Parse(RunUssr("evaluate", Folder(name), "--mix", encoding.MasterPath, "--json").Output)!;

        Dictionary<string, JsonNode> scores =
            told["inMaster"]!.AsArray().ToDictionary(one => (string)one!["name"]!, one => one!);
        AssertAtLeast(27, -mutedDb, "The vocal over what is left of it");
        Assert.Equal(
            heard.Average(stem => Sdr(stem.Value, objects[stem.Key])), (double)told["meanInMaster"]!["sdr"]!, 2.0);
        Assert.All(
            heard, stem => Assert.Equal(Sdr(stem.Value, objects[stem.Key]), (double)scores[stem.Key]["sdr"]!, 4.0));
        Assert.Equal(mutedDb, (double)scores["vocals"]["mutedDb"]!, 3.0);
        Assert.Equal(mutedToMixDb, (double)scores["vocals"]["mutedToMixDb"]!, 3.0);

        // The older fields still score against the stems as they came.
        Assert.InRange((double)told["meanSdr"]!, -30, 5);
    }

    /// <summary>The whole chain takes seconds, and three tests want it.</summary>
    private static Dictionary<string, AudioClip> Heard(string song, string stages = MasteringChain.Whole) =>
        stages == MasteringChain.Whole
            ? new(BehindWhole.Get(song, () => Behind(stages, Stems(song))))
            : Behind(stages, Stems(song));
}
