using System.IO.Compression;
using System.Text;
using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Files.Tests;

public sealed class UnpackingTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(932, "曲/ソロ他", "曲/歌", "曲/01 ベース", "曲/表L2")]
    [InlineData(850, "Flöte", "Größe", "eléctrica", "Ääni", "Öl", "Café")]
    public void Names_in_a_code_page_are_read_as_they_were_written(int codePage, params string[] names)
    {
        using var space = new ScratchSpace();

        StemSet set = StemSet.Gather(new([Zip(codePage, names)]), space);

        Assert.Equal(names.Select(Path.GetFileName).Order(), set.Names.Order());
    }

    [Fact]
    public void A_name_in_an_unknown_code_page_is_not_taken_for_a_folder()
    {
        using var space = new ScratchSpace();

        Assert.Equal(2, StemSet.Gather(new([Zip(950, "bass", "許功蓋")]), space).Stems.Count);
    }

    [Fact]
    public void An_archive_that_there_is_no_room_for_is_refused_before_anything_is_unpacked()
    {
        string zip = Zip(850, "bass", "drums");
        using var space = new ScratchSpace { FreeBytes = () => new FileInfo(_scratch["a.wav"]).Length * 3 / 2 };

        var refusal = Assert.Throws<InputException>(() => StemSet.Gather(new([zip]), space));

        Assert.Equal(Trouble.ScratchFull, refusal.Trouble);
        Assert.Matches("stems.zip: unpacking it takes 1 MB, and .* has room for 0 MB", refusal.Message);
        Assert.False(File.Exists(space["unpacked-1"]));
    }

    private string Zip(int codePage, params string[] names)
    {
        Samples.Varied(1000).Write(_scratch["a.wav"]);
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        using var zip = new ZipArchive(File.Create(_scratch["stems.zip"]), ZipArchiveMode.Create, false, encoding);
        Array.ForEach(names, name => zip.CreateEntryFromFile(_scratch["a.wav"], name + ".wav"));
        return _scratch["stems.zip"];
    }
}
