using System.CommandLine;
using Ussr.Cli.Encode;
using Ussr.Cli.Shell;
using Ussr.Cli.Streaming;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Tags;

namespace Ussr.Cli.Commands;

internal sealed class EncodeCommand : Subcommand
{
    private readonly EncodeOptions _options = new();
    private readonly ReleaseOptions _release = new();
    private readonly Option<bool> _force = NewOption.Force();

    public EncodeCommand()
        : base("encode", "Hide stems in their mix.")
    {
        _release.AddTo(this);
        _options.AddTo(this);
        Add(_force);
    }

    public override string[] Examples =>
    [
        "ussr encode stems -o song.wav",
        "ussr encode stems --mix master.wav -o cd.flac --bits 16",
        "ussr encode stems --mix master.wav -o song.m4a",
        "ussr encode stems --mix master.wav -o web.wav --sidecar web.ussr --no-watermark",
    ];

    protected override void Run(ParseResult line)
    {
        Release release = _release.Read(line, _options.Bits(line));
        string? sidecarPath = _options.SidecarPath(line);
        using var scratch = new ScratchSpace();
        (Song song, EncoderSettings settings) = _options.Read(line, scratch, release.Embeds);
        (AudioTags? tags, int? masterBits) = ReadMaster(song.Master);
        int givenRate = song.SampleRate, rate = release.Codec?.SampleRateFor(givenRate) ?? givenRate;
        song = song with { Stems = song.Stems with { SampleRate = rate } };
        var format = AudioFormat.Stereo(rate, _options.Bits(line) ?? UsualBits(release, settings, masterBits));

        using var outputs = new OutputFiles(song.Paths, line.GetValue(_force));
        Stream output = outputs.Create(release.Path);
        Stream? sidecar = sidecarPath is null ? null : outputs.Create(sidecarPath);
        int? offset = _options.Offset(line) is { } given ? (int)Math.Round((double)given * rate / givenRate) : null;
        song = song.Survey(offset, mayPassFullScale: format.IsFloat);
        var job = new ReleaseJob(new EncodeJob(song, settings), release, scratch) { Format = format, Tags = tags };
        EncodeReport report = job.Run(output, sidecar);
        long fileBytes = output.Length;
        outputs.Commit();

        string kind =
            release.Codec is { } codec ? $"{rate} Hz, {codec.Name} at {release.AudioKbps} kbit/s" : $"{format}";
        Terminal.Say($"Wrote {release.Path}: {kind}, {Timecode.Of(song.Length, rate)}");
        EncodeSummary.PrintSong(song, report);
        if (rate != givenRate)
            Terminal.Row("Rate", $"resampled from {givenRate} Hz, for {release.Codec?.Name}");
        if (release.Embeds)
            EncodeSummary.PrintEmbedded(song, job.DataBytes, fileBytes);
        else if (settings.Delivery == Delivery.SidecarOnly)
            Terminal.Row("Watermark", "none");
        else
            EncodeSummary.PrintWatermark(song, report);
        if (sidecarPath is not null)
            EncodeSummary.PrintSidecar(song, sidecarPath, job.DataBytes);
        EncodeSummary.PrintFrames(report, settings.Delivery);
        if (song is { StemCount: 1, MasterPath: null })
            Terminal.Warn("one stem is the whole mix, so there is nothing to separate. Give more stems, or --mix.");
    }

    /// <summary>
    /// Audio that gets no watermark keeps the master's depth where another would change it or waste room.
    /// </summary>
    private static int UsualBits(Release release, EncoderSettings settings, int? masterBits) => masterBits switch
    {
        _ when release.Codec is not null || settings.Delivery != Delivery.SidecarOnly => 24,
        32 when !OutputFormat.IsFlac(release.Path) => 32,
        16 when release.Embeds => 16,
        _ => 24,
    };

    /// <summary>Its depth is 32 for floating point, and 24 for any integers but 16-bit ones.</summary>
    private static (AudioTags? Tags, int? Bits) ReadMaster(AudioInput? input)
    {
        if (input is null)
            return (null, null);
        using var master = AudioReader.Open(input);
        AudioTags tags = master.ReadTags();
        if (tags.IsPartial)
            Terminal.Warn($"{input}: it has over {AudioTags.MaxBytes / 1_000_000} MB of tags, and some are left out.");
        return (tags, master.Format.IsFloat ? 32 : master.Format.Bits == 16 ? 16 : 24);
    }
}
