using System.Collections.Concurrent;
using System.Globalization;
using Ussr.Files;

namespace Ussr.Plugin.Tests;

/// <summary>A song's stems as WAV files, and headless Ardour to run them through the bundle.</summary>
internal sealed class Ardour : IDisposable
{
    private static readonly ConcurrentDictionary<(string Song, int Seconds), Lazy<Excerpt>> Excerpts = [];

    private readonly ScratchFolder _folder = new();

    /// <param name="song">"demo" for the built-in song, or a folder of the test audio.</param>
    /// <param name="seconds">How much of it to use.</param>
    public Ardour(string song, int seconds = 6)
    {
        Checkout.Tool("ardour7-lua", "ardour");
        (Rate, Names, Stems) = Excerpts.GetOrAdd((song, seconds), _ => new(() => Cut(song, seconds))).Value;
        for (int stem = 0; stem < Stems.Count; stem++) Write($"stem{stem}.wav", Stems[stem]);
    }

    public int Rate { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<Stereo> Stems { get; }

    public string this[string name] => _folder[name];

    public static Command Ussr(params IEnumerable<string> arguments) =>
        Command.Run(Checkout.Artifact("linux-x64/ussr"), arguments).Succeeded();

    /// <summary>Bounces to mix.wav, and returns what the job printed.</summary>
    public Dictionary<string, double> Encode(string format, params IEnumerable<string> options) => Run(
        "encode.lua",
        [
            .. Names.SelectMany((name, n) => new[] { $"stem={this[$"stem{n}.wav"]}", $"state=name.{n + 1}={name}" }),
            $"out={format}:{this["mix.wav"]}", .. options,
        ]);

    /// <summary>Plays mix.wav through the decoder.</summary>
    public Stereo Decode(params IEnumerable<string> options)
    {
        Stereo remix = DecodeAtAnyLatency(out int latency, options);
        Assert.Equal(DecoderLatency, latency);
        return remix;
    }

    public Stereo DecodeAtAnyLatency(out int latency, params IEnumerable<string> options)
    {
        var printed = Run("decode.lua", [$"mix={this["mix.wav"]}", $"out=float:{this["remix.wav"]}", .. options]);
        latency = (int)printed["Latency"];
        return Read("remix.wav");
    }

    public Stereo Read(string name)
    {
        var clip = AudioClip.Read(this[name]);
        return new Stereo(clip.Left, clip.Right);
    }

    public void Dispose() => _folder.Dispose();

    public static Dictionary<string, double> Run(string job, IEnumerable<string> options)
    {
        string rig = Path.Combine(Checkout.Root, "tests", "hosts", "ardour");
        string[] lsp = options.Any(option => option.Contains("lsp-plug.in")) ? ["-l", "lsp-plugins"] : [];
        string[] plugins = ["-b", BundlePath, "-l", "dpl", "-l", "nodelay", .. lsp];
        return Command.Run(Path.Combine(rig, "ardour-run.sh"), [.. plugins, Path.Combine(rig, job), .. options])
            .Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('='))
            .ToDictionary(pair => pair[0], pair => double.Parse(pair[1], CultureInfo.InvariantCulture));
    }

    private Excerpt Cut(string song, int seconds)
    {
        string source = song == "demo" ? WriteDemo() : Checkout.Shared($"songs/{song}");
        string[] files = [.. Directory.GetFiles(source).Order(StringComparer.Ordinal)];
        AudioClip[] clips = [.. files.Select(AudioClip.Read)];
        int rate = clips[0].SampleRate;

        // From the middle, where every part is playing.
        int length = Math.Min(clips[0].Length, seconds * rate), start = (clips[0].Length - length) / 2;
        return new Excerpt(
            rate,
            [.. files.Select(Path.GetFileNameWithoutExtension)],
            [.. clips.Select(clip => new Stereo(clip.Left, clip.Right)[start..(start + length)].Rounded(24))]);
    }

    private string WriteDemo()
    {
        Ussr("demo", "-o", this["demo"]);
        return this["demo/stems"];
    }

    private void Write(string name, Stereo audio) => new AudioClip(Rate, audio.Left, audio.Right).Write(this[name]);

    private sealed record Excerpt(int Rate, string[] Names, Stereo[] Stems);
}
