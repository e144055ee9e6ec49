using Ussr.Songs.Preview;

namespace Ussr.Studio.Tests;

public sealed class AlbumSearchTests
{
    /// <summary>In a layout, * stands for three stems. A song is given as its name, its stems and its master.</summary>
    [Theory]
    [InlineData(
        "One/stems/* One/master.wav Two/stems/* Two/master.wav",
        "One:One/stems:One/master.wav Two:Two/stems:Two/master.wav")]
    [InlineData(
        "Stems/One/* Stems/Two/* Masters/01_One.wav Masters/02_Two.wav",
        "One:Stems/One:Masters/01_One.wav Two:Stems/Two:Masters/02_Two.wav")]
    [InlineData(
        "Stems/Ash/* Stems/Tide/* Masters/9_Tide.wav Masters/10_Ash.wav",
        "Tide:Stems/Tide:Masters/9_Tide.wav Ash:Stems/Ash:Masters/10_Ash.wav")]
    [InlineData(
        "One_stems.zip Two_stems.zip One_MASTER_24bit.wav Two_(Master_v3).flac",
        "One:One_stems.zip:One_MASTER_24bit.wav Two:Two_stems.zip:Two_(Master_v3).flac")]
    [InlineData("One/* Two/* One.wav Two.wav", "One:One:One.wav Two:Two:Two.wav")]
    [InlineData("One/* One/master.wav Two/* Two/Two.wav", "One:One:One/master.wav Two:Two:Two/Two.wav")]
    [InlineData(
        "Rain/* Rain_Reprise/* Rain.wav Rain_Reprise.wav",
        "Rain:Rain:Rain.wav Rain_Reprise:Rain_Reprise:Rain_Reprise.wav")]
    [InlineData(
        "Part_2/* Part_10/* masters/Part_10.wav masters/Part_2.wav",
        "Part_2:Part_2:masters/Part_2.wav Part_10:Part_10:masters/Part_10.wav")]
    [InlineData("Été/* 夜明け/* masters/Été.wav masters/夜明け.wav", "Été:Été:masters/Été.wav 夜明け:夜明け:masters/夜明け.wav")]
    [InlineData(
        "One/* Two/* masters/Two.wav masters/Three.wav",
        "One:One: Two:Two:masters/Two.wav ::masters/Three.wav")]
    [InlineData("*", "Album:.:")]
    [InlineData("* drum_mix.wav", "Album:.:")]
    [InlineData("Album_bass.wav Album_drums.wav Album.wav", "Album:.:Album.wav")]
    [InlineData("stems/* Whatever.wav", "Album:stems:Whatever.wav")]
    [InlineData("Drums/kick.wav Drums/snare.wav Vocals/lead.wav Vocals/harmony.wav Bass/di.wav", "Album:.:")]
    [InlineData(
        "One/stems/Drums/kick.wav One/stems/Bass/di.wav One/master.wav Two/stems/* Two/master.wav",
        "One:One/stems:One/master.wav Two:Two/stems:Two/master.wav")]
    [InlineData("One.stem.mp4 Two.stem.mp4 cover.jpg notes.txt", "One:One.stem.mp4: Two:Two.stem.mp4:")]
    [InlineData(
        "Bass_Culture/* Vocal_Point/* Bass_Culture.wav Vocal_Point.wav",
        "Bass_Culture:Bass_Culture:Bass_Culture.wav Vocal_Point:Vocal_Point:Vocal_Point.wav")]
    public void Masters_are_paired_with_their_stems(string layout, string songs)
    {
        using var scratch = new ScratchFolder();
        string album = scratch["Album"];
        foreach (string file in layout.Split(' ').SelectMany(entry => entry.EndsWith('*')
            ? ((string[])["bass.wav", "drums.wav", "lead vocals.wav"]).Select(stem => entry[..^1] + stem)
            : [entry]))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Join(album, file))!);
            File.WriteAllText(Path.Join(album, file), "");
        }
        string Short(string? path) => path is null ? "" : Path.GetRelativePath(album, path);

        FoundSongs found = AlbumSearch.Run([album], CancellationToken.None);

        Assert.Equal(songs, string.Join(' ', found.Songs
            .Select(one => $"{one.Name.Replace(' ', '_')}:{Short(one.Song.Stems.Single())}:{Short(one.Song.Master)}")
            .Concat(found.LoneMasters.Select(master => $"::{Short(master)}"))));
    }
}
