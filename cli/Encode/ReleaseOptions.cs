using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Cli.Streaming;
using Ussr.Files.Codecs;

namespace Ussr.Cli.Encode;

/// <summary>The kind of file that a song is released as.</summary>
/// <param name="Path">The file.</param>
/// <param name="Embeds">Whether the data goes into the file beside the audio, and not into a watermark.</param>
/// <param name="Codec">Its lossy coder, if it has one.</param>
/// <param name="AudioKbps">That coder's rate.</param>
internal sealed record Release(string Path, bool Embeds, LossyCodec? Codec, int AudioKbps);

/// <summary>The options of encode that choose the kind of file.</summary>
internal sealed class ReleaseOptions
{
    private readonly Option<string> _output = NewOption.Output(
        "MIX.wav", "The mix to write: .wav or .flac with a watermark, or .m4a, .mp3 or .opus with embedded data.");

    private readonly Option<bool> _embed = NewOption.Flag(
        "--embed", "Leave the samples of a .wav or .flac untouched, and keep the data beside them in the file.");

    private readonly Option<int?> _audioKbps = NewOption.Whole(
        "--audio-kbps", "RATE", "The audio's rate in a lossy file (default 256 for AAC and MP3, 160 for Opus).");

    public void AddTo(Subcommand command) => command.Add(_output, _embed, _audioKbps);

    public Release Read(ParseResult line, int? bits)
    {
        string path = line.GetRequiredValue(_output);
        int? kbps = line.GetValue(_audioKbps);
        if (LossyCodec.For(path) is not { } codec)
        {
            OutputFormat.Check(path, kinds: ".wav, .flac, .m4a, .mp3 and .opus");
            return kbps is null
                ? new Release(path, line.GetValue(_embed), Codec: null, AudioKbps: 0)
                : throw new UsageException($"{_audioKbps.Name} needs an output that is .m4a, .mp3 or .opus.");
        }
        if (bits is not null)
            throw new UsageException($"{codec.Name} has no depth, so leave out --bits.");
        if (kbps is { } asked && !codec.AllowedKbps.Contains(asked))
        {
            throw new UsageException(
                $"{_audioKbps.Name} takes {InWords(codec.AllowedKbps)} for {codec.Name}, not {asked}.");
        }
        codec.RequireCoder(path);
        return new Release(path, Embeds: true, codec, kbps ?? codec.UsualKbps);
    }

    private static string InWords(IReadOnlyList<int> rates) => rates.Count == rates[^1] - rates[0] + 1
        ? $"a rate from {rates[0]} to {rates[^1]}"
        : $"one of {string.Join(", ", rates)}";
}
