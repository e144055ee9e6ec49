using System.Diagnostics;
using System.Runtime.Versioning;

namespace Ussr.Cli.Tests;

/// <summary>Files that the command reads through whatever is called ffmpeg on the PATH.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class FfmpegInputTests(DemoSong demo) : ScratchTests
{
    [Theory]
    [Slow]
    [InlineData("\"$real\" \"$@\"\nexit $?")]
    [InlineData("(\"$real\" \"$@\" &)")]
    public void A_launcher_in_place_of_ffmpeg_does_not_hang_the_command(string script)
    {
        Ffmpeg("-i", demo.MixPath, "-c:a", "alac", Scratch["mix.m4a"]);
        string launcher = Path.Join(Directory.CreateDirectory(Scratch["bin"]).FullName, "ffmpeg");
        File.WriteAllText(launcher, $"#!/bin/sh\nreal='{Checkout.Tool("ffmpeg", "ffmpeg")}'\n{script}\n");
        File.SetUnixFileMode(launcher, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string[] command = ["-s", "KILL", "60", UssrPath, "remix", Scratch["mix.m4a"], "-o", OutPath];

        Command.Run(new ProcessStartInfo(Checkout.Tool("timeout", "coreutils"), command)
        {
            Environment = { ["PATH"] = Scratch["bin"] },
        }).Succeeded();

        AssertSame(demo.Mix, AudioClip.Read(OutPath));
    }

    [Fact]
    public void Of_several_audio_streams_the_default_one_is_read()
    {
        Ffmpeg(
            "-i", demo.StemPath("keys"), "-i", demo.MixPath, "-map", "0", "-map", "1", "-c:a", "flac",
            "-disposition:a:0", "0", "-disposition:a:1", "default", Scratch["both.mka"]);

        AssertSame(demo.Mix, Remix(Scratch["both.mka"]));
    }
}
