using Ussr.Dsp;
using Ussr.Files.Containers;

namespace Ussr.Files.Tests;

public sealed class SidecarLoaderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string FilePath => _folder["song.ussr"];

    [Fact]
    public void A_sidecar_is_read_through_a_link_into_the_caller_s_memory()
    {
        File.CreateSymbolicLink(FilePath, Golden.Path("sidecar.ussr"));
        byte[] memory = [];

        Sidecar sidecar = SidecarLoader.Load(FilePath, length => memory = new byte[length]);

        Assert.Equal(File.ReadAllBytes(Golden.Path("sidecar.ussr")), memory);
        Assert.Equal(Sidecar.Parse(memory).FrameCount, sidecar.FrameCount);
    }

    [Fact]
    public void A_missing_file_and_a_link_to_one_are_named_as_missing()
    {
        Assert.IsType<FileNotFoundException>(AssertRefused("the sidecar is missing"));
        File.CreateSymbolicLink(FilePath, _folder["gone/song.ussr"]);
        Assert.IsType<FileNotFoundException>(AssertRefused("the sidecar is missing"));
    }

    [Fact]
    public void A_folder_is_named_as_such()
    {
        Directory.CreateDirectory(FilePath);
        AssertRefused("it is a folder");
    }

    [Fact]
    public void A_pipe_is_refused_without_waiting_for_a_writer()
    {
        Command.Run(Checkout.Tool("mkfifo", "coreutils"), FilePath).Succeeded();
        AssertRefused("the sidecar is empty, or is not an ordinary file");
    }

    [Fact]
    public void A_file_over_the_limit_is_refused_unread()
    {
        using (FileStream file = File.Create(FilePath))
            file.SetLength(Sidecar.MaxBytes + 1);
        AssertRefused("a sidecar is a file of at most 1024 MB");
    }

    public void Dispose() => _folder.Dispose();

    private Exception? AssertRefused(string cause)
    {
        var error = Assert.Throws<InputException>(() => SidecarLoader.Load(FilePath));
        Assert.Equal($"{FilePath}: {cause}.", error.Message);
        return error.InnerException;
    }
}
