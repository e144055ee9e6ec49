using System.CommandLine;
using Ussr.Cli.Decode;
using Ussr.Cli.Demo;
using Ussr.Cli.Encode;
using Ussr.Cli.Shell;
using Ussr.Cli.Streaming;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Cli.Commands;

internal sealed class DemoCommand : Subcommand
{
    private const string DefaultFolder = "ussr-demo", MixName = "mix.wav";

    private static readonly (string Name, string Description, RemixSettings Settings)[] Remixes =
    [
        ("remix-no-flute.wav", "the melody muted", new() { Mutes = ["flute"] }),
        ("remix-drums-and-bass.wav", "the rhythm section soloed", new() { Solos = ["drums", "bass"] }),
        ("remix-guitar-up.wav", "the guitar louder and on the left, the keys on the right", new()
        {
            Gains = [new("guitar", 6), new("drums", -3)],
            Pans = [new("guitar", -0.9), new("keys", 0.9)],
        }),
    ];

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
        string folder = line.GetValue(_output) ?? DefaultFolder, mixPath = Path.Join(folder, MixName);
        bool force = line.GetValue(_force);
        Part[] parts = Part.All;
        string[] stemPaths = [.. parts.Select(part => Path.Join(folder, "stems", part.Name + ".wav"))];
        using (var outputs = new OutputFiles([], force))
        {
            foreach (string path in stemPaths.Append(mixPath).Concat(Remixes.Select(r => Path.Join(folder, r.Name))))
                outputs.Check(path);
        }

        var format = AudioFormat.Stereo(Track.SampleRate, bits: 24);
        var track = new Track();
        foreach ((Part part, string path) in parts.Zip(stemPaths))
            WriteFile(path, format, force, stem => part.Record(track, stem));
        using var scratch = new ScratchSpace();
        Song song = new Song(StemSet.Gather(new(stemPaths), scratch))
            .Survey(knownOffset: 0, mayPassFullScale: false);
        var settings = new EncoderSettings { MixSource = MixSource.SumOfStems, AlignStems = false };
        WriteFile(mixPath, format, force, mix => new EncodeJob(song, settings).Run(mix, sidecar: null));
        var encoded = Mix.Open(mixPath, sidecarPath: null);
        foreach ((string name, _, RemixSettings remix) in Remixes)
            RemixJob.Write(encoded, remix, Path.Join(folder, name), format.Bits, force);
        Introduce(folder, parts);
    }

    private static void WriteFile(string path, AudioFormat format, bool force, Action<AudioWriter> write)
    {
        using var outputs = new OutputFiles([], force);
        write(outputs.Start(path, format));
        Interruption.Token.ThrowIfCancellationRequested();
        outputs.Commit();
    }

    private static void Introduce(string folder, Part[] parts)
    {
        string Argument(string name) =>
            Path.Join(folder, name) is var path && path.Contains(' ') ? $"\"{path}\"" : path;

        Terminal.Say($"Wrote the demo in {Path.GetFullPath(folder)}");
        Terminal.Say($"  {"stems",-26}{string.Join(", ", parts.Select(part => part.Name))}");
        Terminal.Say($"  {MixName,-26}an ordinary stereo file, with those stems hidden in it");
        foreach ((string name, string description, _) in Remixes)
            Terminal.Say($"  {name,-26}{description}");
        Terminal.Say();
        Terminal.Say($"The remixes were made from {MixName} alone. Put USSR Decoder on it in your DAW, drop it on");
        Terminal.Say("USSR's player (player/index.html) in a browser, or try:");
        Terminal.Say($"  ussr info {Argument(MixName)}");
        Terminal.Say($"  ussr split {Argument(MixName)} -o {Argument("objects")}");
        Terminal.Say($"  ussr remix {Argument(MixName)} -o {Argument("mine.wav")} --mute drums --gain strings=+6");
    }
}
