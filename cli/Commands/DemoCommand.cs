using System.CommandLine;
using Ussr.Cli.Options;
using Ussr.Cli.Shell;
using Ussr.Evaluation.Demo;

namespace Ussr.Cli.Commands;

internal sealed class DemoCommand : Subcommand
{
    private const string DefaultFolder = "ussr-demo", MixName = DemoSong.MixName;

    private readonly Option<string> _output =
        NewOption.Output("FOLDER", $"Where to write the files (default {DefaultFolder}).", isRequired: false);

    private readonly Option<bool> _force = NewOption.Force();

    public DemoCommand()
        : base("demo", "Write a built-in song's stems, encode them, and make three remixes.")
    {
        Add(_output, _force);
    }

    public override string[] Examples => ["ussr demo"];

    protected override void Run(ParseResult line)
    {
        string folder = line.GetValue(_output) ?? DefaultFolder;
        using (var bar = new ProgressBar())
            DemoSong.Write(folder, line.GetValue(_force), bar, Interruption.Token);
        Introduce(folder);
    }

    private static void Introduce(string folder)
    {
        string Argument(string name) =>
            Path.Join(folder, name) is var path && path.Contains(' ') ? $"\"{path}\"" : path;

        Terminal.Say($"Wrote the demo in {Path.GetFullPath(folder)}");
        Terminal.Say($"  {"stems",-26}{string.Join(", ", DemoSong.StemNames)}");
        Terminal.Say($"  {MixName,-26}an ordinary stereo file, with those stems hidden in it");
        foreach ((string name, string description, _) in DemoSong.Remixes)
            Terminal.Say($"  {name,-26}{description}");
        Terminal.Say();
        Terminal.Say($"The remixes were made from {MixName} alone. Put USSR Decoder on it in your DAW, drop it on");
        Terminal.Say("USSR's player (player/index.html) in a browser, or try:");
        Terminal.Say($"  ussr info {Argument(MixName)}");
        Terminal.Say($"  ussr split {Argument(MixName)} -o {Argument("objects")}");
        Terminal.Say($"  ussr remix {Argument(MixName)} -o {Argument("mine.wav")} --mute drums --gain strings=+6");
    }
}
