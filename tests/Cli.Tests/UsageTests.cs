using System.Diagnostics;

namespace Ussr.Cli.Tests;

public sealed class UsageTests(DemoSong demo) : ScratchTests
{
    [Theory]
    [InlineData("'mangle'. There are: encode, attach, info", "mangle")]
    [InlineData("-o MIX.wav is missing", "encode STEMS")]
    [InlineData("-o FOLDER is missing", "split MIX OUT")]
    [InlineData("STEM is missing", "encode -o OUT")]
    [InlineData("-o needs MIX.wav", "encode STEMS -o")]
    [InlineData("-o needs MIX.wav", "encode STEMS -o --force")]
    [InlineData("--sidecar needs FILE.ussr", "encode STEMS -o OUT --sidecar --no-watermark")]
    [InlineData("not on pipes", "remix MIX -o -")]
    [InlineData("no option '--jsn'", "info --jsn MIX")]
    [InlineData("--mute takes one NAME", "remix MIX -o OUT --mute bass drums")]
    [InlineData("--gain takes one NAME=DB", "remix MIX -o OUT --gain bass -6")]
    [InlineData("'--loud'", "encode STEMS -o OUT --loud")]
    [InlineData("24|16", "encode STEMS -o OUT --bits 20")]
    [InlineData("1..5", "encode STEMS -o OUT --bands 6")]
    [InlineData("needs --sidecar", "encode STEMS -o OUT --no-watermark")]
    [InlineData("needs --sidecar", "encode STEMS -o OUT --kbps 32")]
    [InlineData("needs --mix", "encode STEMS -o OUT --offset 3")]
    [InlineData("--kbps takes", "encode STEMS -o OUT --sidecar SIDECAR --kbps NaN")]
    [InlineData("There are: 1 bass", "encode STEMS -o OUT --pan tuba=1")]
    [InlineData(".wav, .flac, .m4a, .mp3 and .opus", "encode STEMS -o OUT.aiff")]
    [InlineData(".mp3 and .opus", "remix MIX -o OUT.ogg")]
    [InlineData("NAME=DB", "remix MIX -o OUT --gain bass")]
    [InlineData("up to +12", "remix MIX -o OUT --gain bass=13")]
    [InlineData("not a gain", "remix MIX -o OUT --gain bass=nan")]
    [InlineData("not a pan", "remix MIX -o OUT --pan bass=101")]
    [InlineData("FLAC", "remix MIX -o OUT.flac --bits 32")]
    [InlineData("pcmv or wiener", "split MIX -o OUT --separator best")]
    [InlineData("empty", "split MIX -o ")]
    [InlineData("empty", "info ")]
    public void Wrong_usage_is_explained_in_a_line_with_status_2(string explanation, string line)
    {
        string[] arguments = [.. line.Split(' ').Select(word => word
            .Replace("STEMS", demo.StemFolder).Replace("MIX", demo.MixPath)
            .Replace("OUT", OutPath).Replace("SIDECAR", SidecarPath))];
        Assert.Contains(explanation, Refusal(2, arguments));
        Assert.Empty(Directory.GetFileSystemEntries(Scratch.Root));
    }

    [Fact]
    public void Help_lists_the_commands_and_their_options()
    {
        Assert.Matches("(?s)encode.*info.*split.*remix.*demo", RunUssr("--help").Output);
        Assert.Contains("--no-watermark", RunUssr("encode", "--help").Output);
        Assert.Equal(RunUssr("remix", "--help").Output, RunUssr("help", "remix").Output);
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", RunUssr("--version").Output);
        Assert.Equal(2, TryUssr().ExitCode);
    }

    [Fact]
    [Slow]
    public void The_examples_in_the_help_work()
    {
        var stems = demo.Stems.Each(stem => stem.Cut(..DemoSong.SampleRate));
        foreach ((string name, AudioClip stem) in stems)
            stem.Save(Scratch[$"stems/{name}.wav"]);
        stems.Values.Sum().Save(Scratch["master.wav"]);
        foreach (string command in (string[])["encode", "info", "split", "remix", "evaluate", "compare", "demo"])
        {
            string[] examples = RunUssr(command, "--help").Output.Split("Examples:")[1].Trim().Split("\n  ");
            foreach (string[] words in examples.Select(example => example.Split(' ')))
            {
                Assert.Equal(["ussr", command], words[..2]);
                Command.Run(new ProcessStartInfo(UssrPath, words[1..]) { WorkingDirectory = Scratch.Root }).Succeeded();
            }
        }
    }

    [Fact]
    [Slow]
    public void A_mix_that_is_given_as_a_stem_is_pointed_out()
    {
        string master = Mastering.Apply(demo.Stems).Values.Sum().Save(Scratch["master.wav"]);
        string Notes(params string[] stems) => RunUssr(["encode", .. stems, "-o", MixPath, "--force"]).Error;
        Assert.Empty(Notes(demo.StemFolder));
        Assert.Matches("master.wav: .*all the other stems.*--mix", Notes(demo.StemFolder, master));
        Assert.Contains("nothing to separate", Notes(master));
    }

    [Fact]
    public void A_pan_that_seems_to_run_from_minus_one_to_one_is_pointed_out() =>
        Assert.Contains("-100 to 100", RunUssr("remix", demo.MixPath, "-o", OutPath, "--pan", "keys=0.5").Error);

    [Fact]
    public void A_stem_that_cannot_be_used_is_named_with_status_1()
    {
        string surround = Scratch["surround.wav"];
        Ffmpeg("-i", demo.MixPath, "-ac", "6", surround);
        Assert.Matches("surround.wav: .*6 channels.*stereo", Refusal(1, "encode", surround, "-o", MixPath));
        Assert.Matches("absent.wav: .*no such file", Refusal(1, "encode", Scratch["absent.wav"], "-o", MixPath));
    }

    [Fact]
    [Slow]
    public void Without_ffmpeg_the_usual_formats_are_read_and_the_others_name_it()
    {
        (string, string) noPrograms = ("PATH", Scratch.Root);
        foreach (string name in (string[])["a.aiff", "b.flac", "c.m4a"])
            Ffmpeg("-i", demo.StemPath("keys"), Scratch[name]);
        TryUssrWith(noPrograms, "encode", Scratch["a.aiff"], Scratch["b.flac"], "-o", Scratch["mix.flac"]).Succeeded();
        Command refused = TryUssrWith(noPrograms, "encode", Scratch["c.m4a"], "-o", MixPath);
        Assert.Equal(1, refused.ExitCode);
        Assert.Matches("c.m4a: .*Install ffmpeg", refused.Error);
    }
}
