using Ussr.Songs;
using Ussr.Studio.Shell;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Listen;

/// <summary>Writes what can be made of a released file.</summary>
internal sealed class Exports(Hearing hearing, Activities activities, Messages messages, IDesktop desktop)
{
    public IReadOnlyList<Choice> Menu =>
    [
        new("Objects as WAV files…", () => messages.Run(() => Objects("wav"))),
        new("Objects as FLAC files…", () => messages.Run(() => Objects("flac"))),
        new("This remix…", () => messages.Run(Remix)),
        new("A stem file for DJs…", () => messages.Run(DjFile)),
    ];

    private string Bare => Path.ChangeExtension(hearing.Mix.Path, null);

    private async Task Objects(string format)
    {
        if (await desktop.PickFolder("Where shall the folder of objects go?") is not { } place) return;
        string folder = Path.Join(place, $"{Path.GetFileName(Bare)} objects");
        await messages.AskToReplace(mayReplace => Write(folder, (progress, stop) =>
            hearing.Mix.Split(folder, new ExportOptions { Format = format, MayReplace = mayReplace }, progress, stop)));
    }

    private async Task Remix()
    {
        RemixSettings settings = hearing.Desk.Settings;
        string path = await messages.AskNewFile(desktop, "Save the remix", $"{Bare} remix.wav", FileFilter.Remix);
        await Write(path, (progress, stop) =>
            hearing.Mix.Remix(path, settings, new ExportOptions { MayReplace = true }, progress, stop));
    }

    private async Task DjFile()
    {
        string path = await messages.AskNewFile(desktop, "Save a stem file", $"{Bare}.stem.mp4", FileFilter.DjStems);
        await Write(path, (progress, stop) =>
            hearing.Mix.Split(path, new ExportOptions { MayReplace = true }, progress, stop));
    }

    private async Task<ExportReport> Write(
        string path, Func<IProgress<SongProgress>, CancellationToken, ExportReport> work)
    {
        ExportReport report = await activities.Run($"Writing {Path.GetFileName(path)}", work);
        string[] warnings = [.. report.Warnings.Select(remark => Warning.Of(remark).Within([path, hearing.Mix.Path]))
            .Select(warning => $"{warning.Text} {warning.Cure}".Trim())];
        messages.Tell(new Notice(
            warnings is [] ? Tone.Good : Tone.Caution, $"Wrote {Words.Count(report.Files.Count, "file")}",
            string.Join(' ', warnings.Prepend($"{path}."))));
        return report;
    }
}
