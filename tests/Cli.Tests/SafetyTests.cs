using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using Ussr.Dsp;
using Encoder = Ussr.Dsp.Encoder;

namespace Ussr.Cli.Tests;

/// <summary>Whatever goes wrong, and whatever a file holds, the user loses nothing.</summary>
public sealed class SafetyTests(DemoSong demo) : ScratchTests
{
    [Fact]
    public void An_existing_output_is_replaced_only_with_force()
    {
        string file = Scratch["keys.wav"];
        File.WriteAllText(file, "mine");
        Assert.Contains("--force", Refusal(1, "encode", demo.StemFolder, "-o", file));
        Assert.Contains("--force", Refusal(1, "encode", demo.StemFolder, "-o", MixPath, "--sidecar", file));
        Assert.Contains("--force", Refusal(1, "remix", demo.MixPath, "-o", file));
        Assert.Contains("--force", Refusal(1, "split", demo.MixPath, "-o", Scratch.Root));
        AssertOnly(file, "mine"u8);
        RunUssr("split", demo.MixPath, "-o", Scratch.Root, "--force");
        Assert.Equal(demo.Mix.Length, AudioClip.Read(file).Length);
    }

    [Fact]
    public void An_output_that_names_an_input_is_refused_even_with_force()
    {
        string file = Scratch["keys.wav"];
        File.Copy(demo.MixPath, file);
        Assert.Contains("also an input", Refusal(1, "encode", Scratch.Root, "-o", file, "--force"));
        Assert.Contains("also an input", Refusal(1, "encode", demo.StemFolder, "--mix", file, "-o", file, "--force"));
        Assert.Contains("also an input", Refusal(1, "encode", file, "-o", MixPath, "--sidecar", file, "--force"));
        Assert.Contains("two outputs", Refusal(1, "encode", file, "-o", MixPath, "--sidecar", MixPath, "--force"));
        Assert.Contains("also an input", Refusal(1, "remix", file, "-o", file, "--force"));
        Assert.Contains("also an input", Refusal(1, "split", file, "-o", Scratch.Root, "--force"));
        AssertOnly(file, File.ReadAllBytes(demo.MixPath));
    }

    [Fact]
    public void Running_out_of_room_keeps_the_earlier_file()
    {
        File.WriteAllText(MixPath, "mine");
        Command result = Command.Run(
            "sh", "-c", "ulimit -f 600; exec \"$@\"", "sh",
            UssrPath, "encode", demo.StemFolder, "-o", MixPath, "--force");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("mix.wav: it cannot be written", result.Error);
        AssertOnly(MixPath, "mine"u8);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void An_interruption_keeps_the_earlier_file(string signal)
    {
        using var input = new ScratchFolder();
        File.WriteAllText(MixPath, "mine");
        string stem = LongStem(input, hours: 3);
        // A test run in the background would otherwise hand down its deafness to Ctrl-C.
        string[] arguments = ["--default-signal", UssrPath, "encode", stem, "-o", MixPath, "--force"];
        using Process process = Process.Start(new ProcessStartInfo("env", arguments) { RedirectStandardError = true })!;
        while (Directory.GetFiles(Scratch.Root).Length == 1 && !process.WaitForExit(20))
            TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
        Command.Run("sh", "-c", $"kill -{signal} {process.Id}").Succeeded();
        process.WaitForExit();
        Assert.Equal(130, process.ExitCode);
        AssertOnly(MixPath, "mine"u8);
    }

    [Fact]
    public void The_next_run_clears_up_after_one_that_was_killed_but_not_after_one_at_work()
    {
        using ScratchFolder input = new(), temporary = new();
        (string, string) variable = ("TMPDIR", temporary.Root);
        string[] Unfinished() =>
            [.. Directory.GetFiles(Scratch.Root, "*.part"), .. Directory.GetDirectories(temporary.Root)];
        string[] arguments = ["encode", LongStem(input, hours: 3), input["stems.zip"], "-o", MixPath];
        ZipFile.CreateFromDirectory(demo.StemFolder, input["stems.zip"], CompressionLevel.NoCompression, false);
        string[] next = ["encode", demo.StemPath("bass"), "-o", OutPath, "--force"];
        using Process process = Process.Start(
            new ProcessStartInfo(UssrPath, arguments) { Environment = { ["TMPDIR"] = temporary.Root } })!;
        try
        {
            while (Unfinished().Length < 2 && !process.WaitForExit(20))
                TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
            Command.Run("sh", "-c", $"kill -STOP {process.Id}").Succeeded();
            TryUssrWith(variable, next).Succeeded();
            Assert.Equal(2, Unfinished().Length);
        }
        finally
        {
            process.Kill();
            process.WaitForExit();
        }

        TryUssrWith(variable, next).Succeeded();

        Assert.Empty(Unfinished());
    }

    [Fact]
    [Slow]
    public void Progress_shows_on_a_terminal_and_nowhere_else()
    {
        using var input = new ScratchFolder();
        string stem = LongStem(input, hours: 0.1), other = LongStem(input, hours: 0.1, "bass");
        Assert.Empty(RunUssr("encode", stem, other, "-o", Scratch["a.flac"]).Error);
        string line = $"'{UssrPath}' encode '{stem}' -o '{Scratch["b.flac"]}' </dev/null";
        Command onTerminal = Command.Run(Checkout.Tool("script", "bsdutils"), "-qec", line, Scratch["log"]).Succeeded();
        Assert.Matches(@"\rEncoding \[[#-]{30}\] +\d+%", onTerminal.Output);
    }

    [Fact]
    [Long]
    public void A_long_song_needs_only_a_small_heap()
    {
        (string, string) cap = ("DOTNET_GCHeapHardLimit", (64 << 20).ToString("X", CultureInfo.InvariantCulture));
        string mix = Scratch["mix.flac"];
        TryUssrWith(cap, "encode", LongStem(Scratch, hours: 0.2), "-o", mix).Succeeded();
        TryUssrWith(cap, "remix", mix, "-o", Scratch["remix.flac"], "--gain", "long=-3").Succeeded();
        Assert.Contains("12:00.00", TryUssrWith(cap, "info", mix).Succeeded().Output);
    }

    [Fact]
    [Slow]
    public void A_stem_called_rest_keeps_its_name_and_the_files_still_sum_to_the_mix()
    {
        File.Copy(demo.StemPath("flute"), Scratch["rest.wav"]);
        string keys = demo.StemPath("keys");
        RunUssr("encode", Scratch["rest.wav"], keys, keys, "--mix", demo.MixPath, "-o", MixPath);
        Assert.Equal(["rest", "keys", "keys 2"], Info(MixPath).Objects);
        Dictionary<string, AudioClip> objects = ReadAll(Split(MixPath));
        Assert.Equal(["keys", "keys 2", "rest", "rest 2"], objects.Keys.Order(StringComparer.Ordinal));
        Assert.InRange(objects.Values.Append(AudioClip.Read(MixPath).Scaled(-1)).Sum().Peak, 0, 1e-6);
        AssertAtLeast(60, Sdr(objects["rest"], Remix(MixPath, "--solo", "rest")), "SDR");
    }

    [Fact]
    [Slow]
    public void Hostile_names_stay_text_in_the_folder_and_on_the_terminal()
    {
        string[] names =
            ["../x", "..", "/x", "CON", "a\u001b]0;b\u0007\r\n", "<script>\u009b\u202e", "$(x)", "same", "SAME", ""];
        EncodeWithNames([.. names.Select(Encoding.UTF8.GetBytes), [0xFF, 0xC0, 0, 0x80]]);
        string folder = Scratch["deep/objects"];
        Command[] runs =
        [
            RunUssr("split", MixPath, "-o", folder), RunUssr("info", MixPath), RunUssr("info", MixPath, "--json"),
            TryUssr("remix", MixPath, "-o", OutPath, "--mute", "\u001b[2J"),
        ];
        Assert.All(runs, run => Assert.DoesNotMatch("[\0-\t\v-\u001f\u007f-\u009f\u202e]", run.Output + run.Error));
        Assert.DoesNotContain("<", runs[2].Output);
        string[] files = [.. Directory.GetFiles(Scratch.Root, "*", SearchOption.AllDirectories).Except([MixPath])];
        Assert.All(files, file => Assert.Equal(folder, Path.GetDirectoryName(file)));
        Assert.Equal(names.Length + 2, files.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Contains(Path.Join(folder, "_CON.wav"), files);
    }

    /// <summary>A long stem that takes no room: six seconds of music, then a hole in the file.</summary>
    private string LongStem(ScratchFolder folder, double hours, string name = "long")
    {
        string path = demo.Stems.GetValueOrDefault(name, demo.Stems["keys"]).Save(folder[$"{name}.wav"], bits: 16);
        int start = File.ReadAllBytes(path).AsSpan().IndexOf("data"u8) + 8;
        int size = (int)(hours * 3600) * DemoSong.SampleRate * 4;
        using FileStream file = File.OpenWrite(path);
        file.SetLength(start + size);
        file.Position = start - 4;
        file.Write(BitConverter.GetBytes(size));
        return path;
    }

    // No file can have such names, so the codec is given them directly.
    private void EncodeWithNames(byte[][] names)
    {
        AudioClip mix = demo.Mix;
        var encoder = new Encoder(mix.SampleRate) { Settings = new() { MixSource = MixSource.SumOfStems } };
        var stems = new BusBlock(names.Length, mix.Length);
        foreach ((int index, byte[] name) in names.Index())
        {
            encoder.Names.Set(index, name);
            AudioClip stem = demo.Stems.Values.ElementAt(index % demo.Stems.Count);
            Array.ConvertAll(stem.Left, sample => (float)sample / 3).CopyTo(stems.Left(index));
            Array.ConvertAll(stem.Right, sample => (float)sample / 3).CopyTo(stems.Right(index));
        }
        encoder.Process(mix.Left, mix.Right, stems);
        mix.Cut(Encoder.LatencySamples..).Save(MixPath, bits: 24);
    }

    private void AssertOnly(string file, ReadOnlySpan<byte> content)
    {
        Assert.Equal([file], Directory.GetFileSystemEntries(Scratch.Root));
        Assert.True(content.SequenceEqual(File.ReadAllBytes(file)));
    }
}
