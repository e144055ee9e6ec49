using Ussr.Dsp;
using Ussr.Files.Output;

namespace Ussr.Plugin.Sidecars;

/// <summary>A sidecar being written, under a name of its own until it is whole. Disposing of it deletes it.</summary>
internal sealed class SidecarDraft : IDisposable
{
    private readonly string _path;
    private readonly int _sampleRate;
    private readonly PendingFile _file;
    private readonly SidecarWriter _writer;

    public SidecarDraft(string path, int sampleRate)
    {
        if (!Path.IsPathFullyQualified(path)) throw new IOException("The path does not start from a drive or root.");
        if (Directory.Exists(path)) throw new IOException("A folder has that name.");
        _path = path;
        _sampleRate = sampleRate;
        _file = new PendingFile(Path.GetFileName(path), path);
        _writer = new SidecarWriter(_file, sampleRate);
    }

    public void Add(ReadOnlySpan<byte> record) => _writer.Write(record);

    public void AddSilence(int frames) => _writer.WriteSilence(frames);

    /// <summary>Gives the file its name, first moving aside any earlier one, and describes it.</summary>
    public string Commit()
    {
        _writer.Finish();
        double kbps = Format.Kbps((double)_file.Position / Math.Max(_writer.FrameCount, 1), _sampleRate);

        // A bounce cannot be repeated as easily as a command.
        _file.Complete(mustSurvivePowerCut: true);
        if (File.Exists(_path)) File.Move(_path, FreeNameForEarlierFile());
        _file.TakeName(mayReplace: false);
        return SidecarFile.Describe(_writer.FrameCount, _sampleRate, kbps);
    }

    public void Dispose() => _file.Dispose();

    private string FreeNameForEarlierFile() => Enumerable.Range(1, int.MaxValue)
        .Select(number => Path.ChangeExtension(_path, $"old{number}{Path.GetExtension(_path)}"))
        .First(name => !Path.Exists(name));
}
