using System.Text;
using Ussr.Files.Output;
using Ussr.Files.Stems.Names;

namespace Ussr.Files.Tests;

public sealed class NameTests
{
    private const string Title = "The Artist feat. Somebody - A Long Title That Goes On (Extended Club Mix) - ";

    [Theory]
    [InlineData("El\u00E9ctrica", "ele\u0301ctrica")]
    [InlineData("vi\u1EC7t", "VIE\u0302\u0323T")]
    [InlineData("\u0439", "\u0418\u0306")]
    [InlineData("\u30AE\u30BF\u30FC", "\u30AD\u3099\u30BF\u30FC")]
    [InlineData("\uBCF4\uCEEC", "\u1107\u1169\u110F\u1165\u11AF")]
    public void Composed_and_decomposed_names_are_alike(string composed, string decomposed)
    {
        Assert.True(NameKey.AreAlike(composed, decomposed));
        Assert.True(new Wildcard(new string('?', composed.Length)).Matches(decomposed));
    }

    [Theory]
    [InlineData("lead\u00A0vocal")]
    [InlineData("lead\u202Fvocal")]
    [InlineData("lead\u3000vocal")]
    public void Any_space_is_a_space(string name) => Assert.True(NameKey.AreAlike(name, "Lead vocal"));

    [Fact]
    public void An_accent_still_tells_names_apart() => Assert.False(NameKey.AreAlike("a\u00F1o", "ano"));

    [Theory]
    [InlineData("0[1-5]*", "03_Snare", true)]
    [InlineData("0[1-5]*", "06_Bass", false)]
    [InlineData("0[!1-5]*", "06_Bass", true)]
    [InlineData("*kick*", "OFF KICK", true)]
    [InlineData("kick", "kick 2", false)]
    [InlineData("a*b*c", "abbbcbc", true)]
    [InlineData("Song [v2]*", "Song [v2] bass", true)]
    public void Wildcards_work_as_in_a_shell_in_any_case(string pattern, string name, bool matches) =>
        Assert.Equal(matches, new Wildcard(pattern).Matches(name));

    [Fact]
    public void A_cut_that_loses_only_shared_words_stays_as_it_was() => Assert.Equal(
        [$"Bass - {Title}"[..63], $"Vocals - {Title}"[..63], "keys"],
        LongNames.Shorten([$"Bass - {Title}", $"Vocals - {Title}", "keys"]));

    [Fact]
    public void Wherever_the_cut_falls_the_instrument_is_kept_and_the_old_and_whole_names_lead_to_it()
    {
        string[] instruments = ["01 Kick", "02 Kick Sub", "11 Vocals", "12 Vocals", "Guitar", "Guitar 2", "Épinette"];
        for (int length = 30; length < Title.Length - 3; length++)
        {
            string[] names = [.. instruments.Select(each => $"{Title[..length].TrimEnd(' ', '-')} - {each} (24 bit)")];
            string[] old = SafeNames.Distinct(names, 63), fitted = LongNames.Shorten(names);
            Assert.All(names.Index(), name =>
            {
                Assert.Contains(instruments[name.Index], fitted[name.Index]);
                Assert.InRange(Encoding.UTF8.GetByteCount(fitted[name.Index]), 1, 63);
                foreach (string given in (string[])[name.Item, old[name.Index]])
                {
                    int? found = fitted.Contains(given) ? fitted.IndexOf(given) : LongNames.Find(given, fitted);
                    Assert.Equal(name.Index, found);
                }
            });
        }
    }
}
