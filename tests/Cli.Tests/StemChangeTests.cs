namespace Ussr.Cli.Tests;

/// <summary>Stems that the mix treated one by one, and a vocal that comes with no other stem.</summary>
[Slow]
public sealed class StemChangeTests
{
    [Fact]
    public void A_bass_that_was_exported_without_its_ducking_comes_back_ducked()
    {
        var release = Release.Of("reggae", MasterCase.Ducked);

        Assert.Multiple(() => Release.AssertGood(32, release), () => AssertAtLeast(28, release.Sdrs["bass"], "Bass"));
    }

    [Theory]
    [InlineData(MasterCase.Ridden, 34)]
    [InlineData(MasterCase.Muted, 28)]
    [InlineData(MasterCase.ExportedLimited, 30)]
    [InlineData(MasterCase.StemMastered, 24)]
    public void Stems_that_differ_from_their_exports_come_back_as_they_sound(string change, double leastDb) =>
        Release.AssertGood(leastDb, Release.Of("reggae", change));

    [Theory]
    [InlineData("beat")]
    [InlineData("britpop")]
    [InlineData("falcon69")]
    [InlineData("francium")]
    [InlineData("reggae")]
    [InlineData("whiptails")]
    public void A_vocal_that_lies_unchanged_in_a_mix_comes_back_as_it_is(string song) =>
        Release.AssertGood(35, Release.Of(song, MasterCase.VocalAlone));

    /// <summary>Version 1.1 gave 13.7, 0.3, 8.5, 19.1 and 15.0 dB.</summary>
    [Theory]
    [InlineData("beat", 21)]
    [InlineData("britpop", 11)]
    [InlineData("falcon69", 17)]
    [InlineData("francium", 21)]
    [InlineData("reggae", 26)]
    public void A_vocal_alone_is_found_behind_a_limiter(string song, double leastDb) =>
        Release.AssertGood(leastDb, Release.Of(song, MasterCase.LimitedVocalAlone));

    /// <summary>Here Rest holds the same voice, dry, and no fit can tell the limiter's work from that.</summary>
    [Fact]
    public void A_vocal_whose_double_is_in_Rest_is_not_called_exact_without_a_caution()
    {
        var release = Release.Of("whiptails", MasterCase.LimitedVocalAlone);

        AssertAtLeast(3.1, release.MeanDb, "SDR");
        Assert.Matches("Match +exact, unless Rest hides", release.Report);
    }
}
