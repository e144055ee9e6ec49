using Ussr.Files.Containers;

namespace Ussr.Cli.Tests;

/// <summary>Released files and command lines keep their results. See <see cref="Golden"/>.</summary>
public class GoldenTests : ScratchTests
{
    [Theory]
    [InlineData("24-bit")]
    [InlineData("16-bit")]
    [InlineData("description")]
    [InlineData("scattered")]
    [InlineData("sidecar")]
    public void A_released_mix_splits_into_the_same_files(string name)
    {
        string[] sidecar = name == "sidecar" ? ["--sidecar", Golden.Path("sidecar.ussr")] : [];

        string folder = Split(Golden.Path($"{name}.flac"), sidecar);

        Golden.AssertSamples($"{name}.pcmv", Golden.Names($"{name}.pcmv")
            .Select(one => AudioClip.Read(Path.Combine(folder, $"{one}.wav")))
            .Select(audio => (audio.Left, audio.Right)));
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("flac")]
    [InlineData("m4a")]
    [InlineData("mp3")]
    [InlineData("id3v23.mp3")]
    [InlineData("opus")]
    [InlineData("ogg")]
    public void A_released_file_gives_back_its_embedded_data_and_its_objects(string kind)
    {
        string song = Golden.Path($"Embedded/song.{kind}");
        byte[] memory = [];

        Assert.NotNull(EmbeddedData.Load(song, length => memory = new byte[length]));

        Assert.True(memory.AsSpan().IndexOf(File.ReadAllBytes(Golden.Path("sidecar.ussr"))) >= 0);
        Dictionary<string, AudioClip> objects = ReadAll(Split(song));
        string[] names = Golden.Names("sidecar.pcmv");
        Assert.Equal(names.Union(["rest"]).Order(), objects.Keys.Order());
        if (kind is "wav" or "flac")
            Golden.AssertSamples("sidecar.pcmv", names.Select(name => (objects[name].Left, objects[name].Right)));
    }

    [Fact]
    public void A_released_script_makes_the_same_remix()
    {
        AudioClip remix = Remix(
            Golden.Path("24-bit.flac"), "--separator", "wiener", "--gain", "bass=-6", "--gain", "rest=3",
            "--pan", "flute=-50", "--pan", "guitar=100", "--mute", "keys", "--output-gain", "-1.5");

        Golden.AssertSamples("remix", [(remix.Left, remix.Right)]);
    }

    [Fact]
    public void A_newer_watermark_is_named() =>
        Assert.Contains("made by a newer USSR", Refusal(1, "info", Golden.Path("newer.flac")));
}
