using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Containers;
using Ussr.Link;
using Ussr.Ui.ViewModels;
using Ussr.Ui.Views;

namespace Ussr.Ui.Tests;

/// <summary>The decoder's export, on real files.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Export = "Export objects", Start = "Make them beside the song", Done = "Drag onto your tracks";
    private const long TimelineSample = 441_123;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    [InlineData(900)]
    public void The_files_add_up_to_the_song_and_are_stamped_with_its_place(int cutSamples) =>
        Screen.Open(Songs.DecodingBand(), screen =>
        {
            // The cuts move the watermark's grid against the file's start, one way and the other.
            AudioClip song = AudioClip.Read(Golden.Path("24-bit.flac"));
            song = song with { Left = song.Left[cutSamples..], Right = song.Right[cutSamples..] };
            song.Write(_folder["it's #1.wav"]);
            screen.Plugin.Link.Publish(new DecoderReport { PlaceSeconds = PlaceFound(_folder["it's #1.wav"]) });
            screen.Click(screen.Find<ToggleButton>(Export));
            screen.Save("decoder-export-asks");
            screen.Click(screen.Find<Button>("Choose the song…"));
            screen.Type(screen.Find<TextBox>("File name"), _folder["it's #1.wav"]);
            screen.Wait(0.5);
            screen.Save("decoder-export-ready");
            IReadOnlyList<string> paths = Make(screen, Start);
            screen.Save("decoder-export-done");

            Assert.All(paths, path => Assert.Equal(_folder["it's #1 objects"], Path.GetDirectoryName(path)));
            AudioClip[] objects = [.. paths.Select(AudioClip.Read)];
            Assert.All(objects, clip => Assert.Equal(song.Length, clip.Length));
            Assert.InRange(song.Left.Select((mix, n) => Math.Abs(mix - objects.Sum(o => o.Left[n]))).Max(), 0, 1e-5);
            Assert.All(paths, path => Assert.Equal(TimelineSample, TimeStamp(path)));

            screen.Drop(paths[0]);
            Assert.Equal([$"sidecar = {_folder["it's #1.wav"]}"], screen.Plugin.Calls);
        });

    [Fact]
    public void A_sidecar_needs_its_audio_and_a_second_export_replaces_nothing() =>
        Screen.Open(Songs.DecodingBand(), screen =>
        {
            screen.Plugin.ChooseSidecar(Copy("sidecar.ussr"));
            string audio = Copy("sidecar.flac");
            screen.View.PickFile = (_, question) =>
                Task.FromResult(question == FileQuestion.Folder ? _folder.Root : audio);
            screen.Wait();
            screen.Click(screen.Find<ToggleButton>(Export));
            screen.Click(screen.Find<Button>("Choose the song…"));
            string first = Make(screen, Start)[0], second = Make(screen, "Save to a folder…")[0];

            Assert.Equal(_folder["sidecar objects 2"], Path.GetDirectoryName(second));
            Assert.Equal(File.ReadAllBytes(first), File.ReadAllBytes(second));
            Assert.Equal([$"sidecar = {_folder["sidecar.ussr"]}"], screen.Plugin.Calls);
        });

    [Fact]
    public void The_work_outlives_its_window_and_files_that_are_gone_are_not_offered()
    {
        FakePlugin plugin = Songs.DecodingBand();
        plugin.ChooseSidecar(Copy("24-bit.flac"));
        Screen.Open(plugin, screen =>
        {
            screen.Click(screen.Find<ToggleButton>(Export));
            screen.Click(screen.Find<Button>(Start));
        });
        Screen.Open(plugin, screen =>
        {
            screen.Click(screen.Find<ToggleButton>(Export));
            screen.WaitFor(Done);
            File.Delete(Of(screen).Chips[1].Paths[0]);
            screen.WaitFor(Start);
            Assert.Empty(Of(screen).Chips);
        });
    }

    [Fact]
    public void An_artist_s_request_is_honoured_before_the_decoder_has_heard_it() =>
        Screen.Open(Songs.DecodingBand(), screen =>
        {
            screen.Plugin.ChooseSidecar(Copy("Notes/16-bit.flac"));
            screen.Wait();
            screen.Click(screen.Find<ToggleButton>(Export));
            screen.Click(screen.Find<Button>(Start));
            screen.WaitFor(ObjectFiles.NoExport);
            Assert.Empty(Directory.GetDirectories(_folder.Root));

            screen.Plugin.ChooseNotes(Songs.Notes);
            screen.Wait(0.5);
            Assert.DoesNotContain(Export, screen.Texts);
            Assert.DoesNotContain("No files were made", screen.Texts);
        });

    [Fact]
    public void A_program_can_show_the_editor_without_its_export() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        Assert.Contains(Export, screen.Texts);
        ((DecoderEditor)screen.View.Editor).HasExport = false;
        screen.Wait();
        Assert.DoesNotContain(Export, screen.Texts);
    });

    [Fact]
    public void A_file_that_cannot_be_split_says_why() => Screen.Open(Songs.DecodingBand(), screen =>
    {
        screen.Plugin.ChooseSidecar(Copy("sidecar.flac"));
        screen.Wait();
        screen.Click(screen.Find<ToggleButton>(Export));
        screen.Click(screen.Find<Button>(Start));
        screen.WaitFor($"{_folder["sidecar.flac"]}: no USSR data was found in it.");
        screen.Save("decoder-export-failed");
    });

    [Fact]
    public void Any_name_survives_a_drag()
    {
        string[] paths = [_folder["100% #1 [a] 鼓.wav"], _folder["%20.wav"]];
        using DataTransfer dragged = DraggedFiles.Of(paths);
        Assert.Equal(
            paths.Select(Path.GetFileName),
            dragged.TryGetFiles().Select(file => Uri.UnescapeDataString(file.Path.Segments[^1])));
    }

    private static ObjectExport Of(Screen screen) => ((DecoderEditor)screen.View.Editor).Export;

    private static IReadOnlyList<string> Make(Screen screen, string button)
    {
        screen.Click(screen.Find<Button>(button));
        screen.WaitFor(Done);
        return Of(screen).Chips[0].Paths;
    }

    /// <summary>What a decoder reports that has loaded a song and heard it at <see cref="TimelineSample"/>.</summary>
    private static double PlaceFound(string path)
    {
        using var data = new MemoryStream();
        SongData.Transcribe(path, data, CancellationToken.None);
        AudioClip song = AudioClip.Read(path);
        var decoder = new Decoder(song.SampleRate) { Sidecar = Sidecar.Parse(data.ToArray()) };
        decoder.Reset(TimelineSample);
        decoder.Process(song.Left, song.Right, objects: null);
        return (double)decoder.SidecarOffsetSamples / song.SampleRate;
    }

    // As EBU Tech 3285 lays the chunk out.
    private static long TimeStamp(string wav)
    {
        byte[] bytes = File.ReadAllBytes(wav);
        return BitConverter.ToInt64(bytes, bytes.AsSpan().IndexOf("bext"u8) + 8 + 338);
    }

    private string Copy(string golden)
    {
        File.Copy(Golden.Path(golden), _folder[Path.GetFileName(golden)]);
        return _folder[Path.GetFileName(golden)];
    }
}
