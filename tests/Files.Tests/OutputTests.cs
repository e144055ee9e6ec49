using Ussr.Files.Output;

namespace Ussr.Files.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public OutputTests() => File.WriteAllText(_scratch["old.wav"], "old");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Abandoned_work_leaves_everything_as_it_was()
    {
        using (var outputs = new OutputFiles([], mayReplace: true))
        {
            outputs.Create(_scratch["old.wav"]).Write("new"u8);
            outputs.Create(_scratch["a/b/c.wav"]).Write("new"u8);
        }
        Assert.Equal([_scratch["old.wav"]], Directory.GetFileSystemEntries(_scratch.Root));
        Assert.Equal("old", File.ReadAllText(_scratch["old.wav"]));
    }

    [Fact]
    public void Another_machines_unfinished_file_is_removed_only_once_it_is_old_and_nobody_holds_it()
    {
        string[] names = [".ussr-00000000-1-fresh.part", ".ussr-00000000-1-held.part", ".ussr-old.part", "mine.part"];
        Array.ForEach(names, name => File.WriteAllText(_scratch[name], ""));
        Array.ForEach(names[1..], name => File.SetLastWriteTime(_scratch[name], DateTime.Now.AddDays(-2)));
        using FileStream held = File.OpenRead(_scratch[names[1]]);

        using (var outputs = new OutputFiles([], mayReplace: false))
            outputs.Create(_scratch["new.wav"]);

        Assert.Equal([true, true, false, true], names.Select(name => File.Exists(_scratch[name])));
    }

    [Fact]
    public void A_file_that_appears_meanwhile_is_not_replaced()
    {
        using var outputs = new OutputFiles([], mayReplace: false);
        outputs.Create(_scratch["new.wav"]).Write("ours"u8);
        File.WriteAllText(_scratch["new.wav"], "theirs");
        Assert.Throws<InputException>(outputs.Commit);
        Assert.Equal("theirs", File.ReadAllText(_scratch["new.wav"]));
    }

    [Theory]
    [InlineData("old.wav")]
    [InlineData("x/../old.wav")]
    [InlineData("link.wav")]
    [InlineData("here/here/old.wav")]
    public void An_input_is_never_replaced_by_whatever_path(string path)
    {
        File.CreateSymbolicLink(_scratch["link.wav"], "old.wav");
        Directory.CreateSymbolicLink(_scratch["here"], _scratch.Root);
        using var outputs = new OutputFiles([_scratch["old.wav"]], mayReplace: true);
        Assert.Contains("also an input", Assert.Throws<InputException>(() => outputs.Create(_scratch[path])).Message);
    }

    [Theory]
    [InlineData("../x", "_.._x")]
    [InlineData("..\\x", "_.._x")]
    [InlineData("/etc/x", "_etc_x")]
    [InlineData("C:x", "C_x")]
    [InlineData("CON", "_CON")]
    [InlineData("lpt1 .take", "_lpt1 .take")]
    [InlineData("--force", "_--force")]
    [InlineData("<b>", "_b_")]
    [InlineData("a\u001b[2J\n\u202E", "a\uFFFD[2J\uFFFD\uFFFD")]
    [InlineData(" ", "_")]
    [InlineData("Congas 1.2 (вокал) 🎤", "Congas 1.2 (вокал) 🎤")]
    public void Any_name_becomes_one_plain_file(string name, string file) =>
        Assert.Equal(file, SafeNames.ForFile(name));
}
