using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Cli.Stems;
using Ussr.Dsp;
using Ussr.Files.Output;
using Ussr.Files.Stems;

namespace Ussr.Cli.Encode;

/// <summary>The stems and options of every command that encodes.</summary>
internal sealed class EncodeOptions
{
    private const double MinKbps = 4, MaxKbps = 256;

    private readonly StemOptions _stems = new();

    private readonly Option<string> _master = NewOption.Value<string>(
        "--mix", "MASTER", "The finished mix to hide the stems in. Without it, the mix is their sum.");

    private readonly Option<int?> _offset = NewOption.Whole(
        "--offset", "SAMPLES", "How much later the master is than the stems. Without it, this is found.");

    private readonly Option<int?> _bits = NewOption.Whole(
        "--bits", "24|16", "The depth that the mix will be delivered at (default 24).", allowed: [24, 16]);

    private readonly Option<string[]> _pans = NewOption.Repeated(
        "--pan", "NAME=PAN", "Where a stem sits in the mix, from -100 (left) to 100 (right).");

    private readonly Option<string> _sidecar = NewOption.Value<string>(
        "--sidecar", "FILE.ussr", "Also write the data to a file of its own.");

    private readonly Option<bool> _noWatermark = NewOption.Flag(
        "--no-watermark", "Leave the audio untouched, and put the data in the sidecar alone.");

    private readonly Option<string> _kbps = NewOption.Value<string>(
        "--kbps", "PER_OBJECT",
        $"The size of a sidecar or embedded data in kbit/s for each stem, {MinKbps} to {MaxKbps} (default 64).");

    private readonly Option<bool> _noResidual = NewOption.Flag(
        "--no-residual", "Send only the objects' description, as in the USSR paper. The objects sound much worse.");

    private readonly Option<int?> _bands = NewOption.Whole(
        "--bands", "1..5", "How finely each spectrum is described, in bands per ERB (default 1).", [1, 2, 3, 4, 5]);

    public void AddTo(Subcommand command)
    {
        _stems.AddTo(command);
        command.Add(_master, _offset, _bits, _pans, _sidecar, _noWatermark, _kbps, _noResidual, _bands);
    }

    public string? SidecarPath(ParseResult line) => line.GetValue(_sidecar);

    /// <summary>The depth, if one was asked for.</summary>
    public int? Bits(ParseResult line) => line.GetValue(_bits);

    /// <summary>The master's offset, if one was given.</summary>
    public int? Offset(ParseResult line) => line.GetValue(_offset);

    /// <summary>Reads the settings, then finds the stems and pans them. The song has yet to be surveyed.</summary>
    /// <param name="line">The command line.</param>
    /// <param name="scratch">Takes what has to be unpacked, and must outlive the song.</param>
    /// <param name="embeds">Whether the data is to go inside the file, in place of a watermark.</param>
    public (Song Song, EncoderSettings Settings) Read(ParseResult line, ScratchSpace scratch, bool embeds = false)
    {
        EncoderSettings settings = Settings(line, embeds);
        Song song = Gather(line, scratch);
        if (song.Master is null && Offset(line) is not null)
            throw new UsageException("--offset needs --mix MASTER.");
        return (song, settings with { MixSource = song.Master is null ? MixSource.SumOfStems : MixSource.MainInput });
    }

    /// <summary>Refuses options that contradict each other.</summary>
    private EncoderSettings Settings(ParseResult line, bool embeds)
    {
        bool noWatermark = line.GetValue(_noWatermark);
        string? kbps = line.GetValue(_kbps);
        if (!embeds && SidecarPath(line) is null && (noWatermark || kbps is not null))
            throw new UsageException($"{(noWatermark ? _noWatermark.Name : _kbps.Name)} needs --sidecar FILE.ussr.");

        var settings = new EncoderSettings
        {
            Delivery = noWatermark || embeds ? Delivery.SidecarOnly
                : Bits(line) == 16 ? Delivery.Bits16 : Delivery.Bits24,
            Subdivision = line.GetValue(_bands) ?? 1,
            Residual = !line.GetValue(_noResidual),
            AlignStems = false,
        };
        return kbps is null ? settings : settings with { SidecarKbpsPerObject = Kbps(kbps) };
    }

    private Song Gather(ParseResult line, ScratchSpace scratch)
    {
        Assignment[] pans = [.. (line.GetValue(_pans) ?? []).Select(Assignment.Pan)];
        // Whoever pans one half of a pair by its name wants the halves apart.
        StemRequest request = _stems.Request(line) with
        {
            Master = line.GetValue(_master),
            Unpaired = [.. pans.Select(pan => pan.Name)],
        };
        StemSet set = pans.Aggregate(_stems.Gather(line, request, scratch), StemPans.Apply);
        return new Song(set) { TrustsStamps = _stems.TrustsStamps(line) };
    }

    private static double Kbps(string text) =>
        Assignment.Number(text, unit: "k") is >= MinKbps and <= MaxKbps and double kbps
            ? kbps
            : throw new UsageException($"--kbps takes a rate from {MinKbps} to {MaxKbps}, not '{text}'.");
}
