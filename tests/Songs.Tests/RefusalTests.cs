namespace Ussr.Songs.Tests;

/// <summary>What no command line can ask for, and what a program is told when it does.</summary>
public sealed class RefusalTests : SongScratchTests
{
    [Fact]
    public void A_wrong_option_is_refused_by_its_name_and_nothing_is_written()
    {
        Song song = SongOf("bass", "keys");
        var mix = new Mix(song.Master);
        void Release(ReleaseOptions options) => song.Release(Out["a.wav"], options, cancellation: Token);
        void Remix(RemixSettings settings) => mix.Remix(Out["a.wav"], settings, cancellation: Token);

        AssertRefused("Bits", () => Release(new() { Bits = 32 }));
        AssertRefused("BandsPerErb", () => Release(new() { BandsPerErb = 0 }));
        AssertRefused("KbpsPerObject", () => Release(new() { Embeds = true, KbpsPerObject = double.NaN }));
        AssertRefused("SidecarPath", () => Release(new() { NoWatermark = true }));
        AssertRefused("Stems", () => new Song().Release(Out["a.wav"], cancellation: Token));
        AssertRefused("Pans", () => (song with { Pans = [new("bass", 50)] }).Release(Out["a.wav"], null, null, Token));
        AssertRefused("Pans", () => Remix(new() { Pans = [new("bass", double.NaN)] }));
        AssertRefused("Gains", () => Remix(new() { Gains = [new("bass", 13)] }));
        AssertRefused("OutputGainDb", () => Remix(new() { OutputGainDb = double.NaN }));
        AssertRefused("Bits", () => mix.Split(Out["objects"], new() { Bits = 8 }, cancellation: Token));
        AssertRefused("SidecarPath", () => mix.Attach(Out["a.wav"], cancellation: Token));
        Assert.Empty(Directory.GetFileSystemEntries(Out.Root));
    }

    [Fact]
    public void Too_many_stems_are_refused_with_groups_that_make_them_fit()
    {
        string[] names =
            ["kick", "snare", "hat", "bass", "piano", .. Enumerable.Range(1, 12).Select(number => $"take {number}")];
        Song song = SongOf(names) with { Master = null };

        var refusal = Assert.Throws<TooManyStemsException>(() => song.Release(Out["a.wav"], cancellation: Token));
        ReleaseReport report = (song with { Groups = refusal.Groups }).Release(Out["a.wav"], cancellation: Token);

        Assert.Equal("drums", report.Stems[0].Name);
        Assert.Equal(names[..3], report.Stems[0].Members.Select(member => member.Name));
    }

    private static void AssertRefused(string option, Action work)
    {
        var error = Assert.Throws<InputException>(work);
        Assert.Equal(Trouble.Option, error.Trouble);
        Assert.Contains(option, error.Values);
        Assert.Contains(option, error.Message);
    }
}
