using Ussr.Dsp;
using Ussr.Dsp.Match;
using Ussr.RoundTrip;

namespace Ussr.Plugin.Tests.Bundled;

/// <summary>The encoder learns a mastering chain as it plays, and the project keeps it.</summary>
public sealed class LearningTests
{
    [Fact]
    [Slow]
    public void Real_songs_behind_a_whole_chain_are_fair_on_a_first_bounce_and_good_in_a_reopened_project()
    {
        string[] folders = Directory.GetDirectories(Checkout.Shared("songs"));
        (double First, double Second)[] scores = [.. folders.AsParallel().Select(folder =>
        {
            var song = RoundTrip.Song.Read(folder);
            Stereo[] heard = Stereos(song.Mastered()), inputs = [Stereo.Sum(heard), .. Stereos(song)];
            double Bounce(HostedPlugin encoder)
            {
                using var player = new Player(encoder, song.SampleRate);
                Stereo[] objects = Song.Split(player.Bounce(inputs).Rounded(24), heard.Length, song.SampleRate);
                return heard.Zip(objects).Average(pair => pair.Second[4096..^4096].SdrAgainst(pair.First[4096..^4096]));
            }

            using HostedPlugin fresh = NewEncoder(heard.Length), reopened = NewEncoder(heard.Length);
            double first = Bounce(fresh);
            Assert.True(reopened.LoadState(fresh.State));
            return (first, Bounce(reopened));
        })];

        double firstDb = scores.Average(score => score.First), secondDb = scores.Average(score => score.Second);
        TestContext.Current.TestOutputHelper.WriteLine($"Mean SDR {firstDb:0.0} dB, then {secondDb:0.0} dB");
        Assert.InRange(firstDb, 19.5, 99);
        Assert.InRange(secondDb, 27, 99);
    }

    [Fact]
    [Slow]
    public void Match_Status_says_when_to_keep_playing_and_when_a_stem_is_not_in_the_mix()
    {
        Stereo[] stems = Song.Compose(4, 6 * Song.Rate);
        string After(int seconds, Stereo mix)
        {
            using HostedPlugin encoder = NewEncoder();
            using var player = new Player(encoder, Song.Rate);
            player.Run([.. stems.Prepend(mix).Select(input => input[..(seconds * Song.Rate)])]);
            return encoder.Text("Match Status");
        }

        Assert.Equal("Nothing to learn", After(1, Stereo.Sum(stems)));
        Assert.Equal("Learning: play the song before you bounce", After(1, Stereo.Sum(stems).Map(Math.Tanh)));
        Assert.Equal("Learnt", After(6, Stereo.Sum(stems).Map(Math.Tanh)));
        Assert.Equal("A stem is not in the mix", After(6, Stereo.Sum(stems[..3])));
    }

    [Fact]
    public void What_was_learnt_is_saved_again_before_any_audio_and_a_damaged_memory_loses_no_setting()
    {
        using HostedPlugin played = NewEncoder(), reopened = NewEncoder();
        using (var player = new Player(played, Song.Rate)) player.Run([Song.Mix.Map(Math.Tanh), .. Song.Stems]);

        Assert.InRange(played.State.Length, 40_000, 60_000);
        Assert.True(reopened.LoadState(played.State));
        Assert.Equal(played.State, reopened.State);
        Assert.True(reopened.LoadState(PartialState(EncoderName, "match=AAAA", "name.1=bass")));
        Assert.Contains("\nmatch=\n", reopened.State, StringComparison.Ordinal);
        Assert.Contains("\nname.1=bass\n", reopened.State, StringComparison.Ordinal);
    }

    [Fact]
    public void A_project_reopens_though_every_stem_has_a_filter_of_its_own_and_the_notes_are_full()
    {
        var memory = new MatchMemory { SampleRate = Song.Rate, Length = MatchRecord.MostLength };
        string match = $"match={Convert.ToBase64String(memory.ToBytes())}";
        string notes = $"notes={new string('A', ArtistNotes.MaxBytes / 3 * 4)}";
        string path = $"sidecar.path=/{new string('鼓', 4096)}";
        using HostedPlugin encoder = NewEncoder(), reopened = NewEncoder();

        Assert.True(encoder.LoadState(PartialState(EncoderName, match, notes, path)));
        Assert.True(reopened.LoadState(encoder.State));
        Assert.Contains($"\n{match}\n", reopened.State, StringComparison.Ordinal);
    }

    private static Stereo[] Stereos(RoundTrip.Song song) =>
        [.. song.Stems.Select(stem => new Stereo(stem.Left, stem.Right))];
}
