namespace Ussr.Cli.Tests;

/// <summary>Real songs mastered by other people's plugins, which owe nothing to our model of a chain.</summary>
[Slow]
public sealed class PluginMasterTests
{
    [Theory]
    [InlineData("shelves", 30)]
    [InlineData(PluginChain.Usual, 28)]
    public void Objects_come_back_as_they_sound_behind_real_plugins_and_the_report_is_true(
        string stages, double leastDb) =>
        Release.AssertGood(leastDb, [.. RealMasters.ChainSongs.Select(song => Release.Of(song, stages))]);

    /// <summary>
    /// The bound is what version 1.1 gave. The report is not held to the truth here: an object lacks its own tail,
    /// which is in Rest, and nothing shows whose tail that is.
    /// </summary>
    [Fact]
    public void A_reverb_on_the_master_costs_no_more_than_its_tail() =>
        AssertAtLeast(26.8, RealMasters.ChainSongs.Average(song => Release.Of(song, "room").MeanDb), "Mean SDR");

    [Theory]
    [InlineData(PluginChain.ByCalf, 33.2)]
    [InlineData(PluginChain.ByZam, 33.2)]
    public void Other_makers_dynamics_are_followed_too(string stages, double leastDb) =>
        Release.AssertGood(leastDb, Release.Of("reggae", stages), Release.Of("beat", stages));

    /// <summary>Its fills and synths look for a moment like another chain.</summary>
    [Fact]
    public void A_filter_is_not_forgotten_at_an_odd_moment_of_the_music() =>
        Release.AssertGood(26, Release.Of("francium", "bands"));

    /// <summary>The truth of the tests above rests on this. It fails if a plugin stops hearing its sidechain.</summary>
    [Theory]
    [InlineData("shelves")]
    [InlineData("bands")]
    [InlineData("room")]
    [InlineData(PluginChain.Usual)]
    [InlineData(PluginChain.ByCalf)]
    [InlineData(PluginChain.ByZam)]
    public void Stems_mastered_one_by_one_sum_to_the_master_of_their_mix(string stages)
    {
        Song song = Song.Read(Checkout.Shared("songs/reggae")).Each(stem => stem.Cut(..(2 * stem.SampleRate)));

        AudioClip ofMix = RealMasters.Of(Song.Of(song.Sum()), stages).Master;

        AssertAtLeast(60, Sdr(ofMix, RealMasters.Of(song, stages).Master), "Agreement");
    }
}
