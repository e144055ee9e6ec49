using System.CommandLine;
using Ussr.Cli.Shell;
using Ussr.Songs;

namespace Ussr.Cli.Options;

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

    private readonly Option<string[]> _qualities = NewOption.Repeated(
        "--quality", "[NAME=]DB", "Spend what brings each object, or one, to this SDR and no more: 3 to 60.");

    private readonly Option<bool> _noResidual = NewOption.Flag(
        "--no-residual", "Send only the objects' description, as in the USSR paper. The objects sound much worse.");

    private readonly Option<int?> _bands = NewOption.Whole(
        "--bands", "1..5", "How finely each spectrum is described, in bands per ERB (default 1).", [1, 2, 3, 4, 5]);

    public void AddTo(Subcommand command)
    {
        _stems.AddTo(command);
        command.Add(_master, _offset, _bits, _pans, _sidecar, _noWatermark, _kbps, _qualities, _noResidual, _bands);
    }

    public Song Song(ParseResult line) => _stems.Song(line) with
    {
        Master = line.GetValue(_master),
        OffsetSamples = line.GetValue(_offset),
        Pans = [.. (line.GetValue(_pans) ?? []).Select(Assignment.Pan)],
    };

    public ReleaseOptions Release(ParseResult line) => new()
    {
        Bits = line.GetValue(_bits),
        SidecarPath = line.GetValue(_sidecar),
        NoWatermark = line.GetValue(_noWatermark),
        KbpsPerObject = line.GetValue(_kbps) is { } kbps ? Kbps(kbps) : null,
        QualityDb = Qualities(line).Where(all => all.Name == "").Select(all => (double?)all.Value).LastOrDefault(),
        Qualities = [.. Qualities(line).Where(own => own.Name != "")],
        NoResidual = line.GetValue(_noResidual),
        BandsPerErb = line.GetValue(_bands) ?? 1,
    };

    private static double Kbps(string text) =>
        Assignment.Number(text, unit: "k") is >= MinKbps and <= MaxKbps and double kbps
            ? kbps
            : throw new UsageException($"--kbps takes a rate from {MinKbps} to {MaxKbps}, not '{text}'.");

    private IEnumerable<ObjectValue> Qualities(ParseResult line) =>
        (line.GetValue(_qualities) ?? []).Select(Assignment.Quality);
}
