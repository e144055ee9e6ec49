using System.IO.Compression;
using System.Text;

namespace Ussr.Cli.Tests;

public sealed class ArchiveTests(DemoSong demo) : StemScratchTests(demo)
{
    private string ZipPath => Scratch["stems.zip"];

    [Fact]
    public void An_archive_from_macos_is_read_as_its_folder_and_nothing_is_left_behind()
    {
        Zip([.. StemsIn("Song/"), ("Song/.DS_Store", [1]), ("__MACOSX/Song/._bass.wav", [1]), ("Song/notes.txt", [1])]);
        Command encoding = TryUssrWith(("TMPDIR", Folder), "encode", ZipPath, "-o", MixPath).Succeeded();
        Assert.Empty(encoding.Error);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
        AssertAsFromCleanFiles();
    }

    [Fact]
    public void Paths_lead_into_an_archive()
    {
        Zip([.. StemsIn("Song\\Stems\\"), ("Song\\master.wav", File.ReadAllBytes(MasterPath))]);
        string master = ZipPath + "/Song/master.wav";
        Assert.Matches("stems.zip/Song/Stems.*--subfolders", Refused(1, ZipPath, "--mix", master));
        Assert.Contains("Master      in line", Encode(ZipPath + "/Song/Stems", "--mix", master).Output);
        AssertObjects(Stems);
    }

    [Fact]
    public void A_name_in_the_archive_does_not_decide_where_anything_is_written()
    {
        string temporary = Directory.CreateDirectory(Path.Join(Folder, "a/b")).FullName;
        byte[] audio = File.ReadAllBytes(MasterPath);
        Zip([("../../up.wav", audio), (Path.Join(Folder, "rooted.wav"), audio)]);
        TryUssrWith(("TMPDIR", temporary), "encode", ZipPath, "--subfolders", "-o", MixPath).Succeeded();
        Assert.Equal(["up", "rooted"], Info(MixPath).Objects);
        Assert.Empty(Directory.GetFiles(Folder, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void Names_from_windows_own_archiver_keep_their_accents()
    {
        // Its code page has é at 0x82.
        Zip([("el\u0082ctrica.wav", File.ReadAllBytes(MasterPath))], Encoding.Latin1);
        Encode(ZipPath);
        Assert.Equal(["eléctrica"], Info(MixPath).Objects);
    }

    [Theory]
    [InlineData(24, new byte[] { 0xF0, 0xFF, 0xFF, 0xFF }, "more than 16 GB.*Unpack")]
    [InlineData(24, new byte[] { 100, 0, 0, 0 }, "bass.wav: it fails its check sum")]
    [InlineData(16, new byte[] { 1, 2, 3, 4 }, "bass.wav: it fails its check sum")]
    [InlineData(10, new byte[] { 14 }, "method.*Unpack")]
    [InlineData(8, new byte[] { 1 }, "password.*Unpack")]
    public void An_archive_that_cannot_be_used_is_refused_with_the_cause(int field, byte[] value, string cause)
    {
        Zip(StemsIn(""));
        byte[] zip = File.ReadAllBytes(ZipPath);
        for (int end = zip.Length, entry = 0; entry < Stems.Count; entry++)
            value.CopyTo(zip, (end = zip.AsSpan(0, end).LastIndexOf("PK\u0001\u0002"u8)) + field);
        File.WriteAllBytes(ZipPath, zip);
        Command refusal = TryUssrWith(("TMPDIR", Folder), "encode", ZipPath, "-o", MixPath);
        Assert.Equal(1, refusal.ExitCode);
        Assert.Matches(cause, refusal.Error);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    [Fact]
    [Slow]
    public void Too_many_files_and_a_broken_download_are_refused()
    {
        Zip(Enumerable.Range(0, 10_001).Select(number => ($"{number}.txt", Array.Empty<byte>())));
        Assert.Contains("more than 10000 files", Refused(1, ZipPath));
        Zip(Enumerable.Range(0, 257).Select(number => ($"{number}.wav", Array.Empty<byte>())));
        Assert.Contains("at most 256", Refused(1, ZipPath));
        File.WriteAllBytes(ZipPath, File.ReadAllBytes(ZipPath)[..1000]);
        Assert.Contains("cut short", Refused(1, ZipPath));
    }

    private IEnumerable<(string, byte[])> StemsIn(string folder) =>
        Clean().Select(path => (folder + Path.GetFileName(path), File.ReadAllBytes(path)));

    private void Zip(IEnumerable<(string Name, byte[] Content)> files, Encoding? names = null)
    {
        using var zip = new ZipArchive(File.Create(ZipPath), ZipArchiveMode.Create, leaveOpen: false, names);
        foreach ((string name, byte[] content) in files)
        {
            using Stream entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            entry.Write(content);
        }
    }
}
