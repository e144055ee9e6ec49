namespace Ussr.Benchmarks;

/// <summary>
/// Stems of any number and length for the speed figures: the songs' own, looped, and taken to be at 48 kHz.
/// </summary>
internal sealed class Material(string[] songFolders, string scratchFolder, MasterCache masters)
{
    public const int SampleRate = 48000;

    private readonly Lazy<AudioClip[]> _stems = new(
        () => [.. songFolders.SelectMany(folder => Song.Read(folder).Stems)]);

    public IReadOnlyList<string> SongFolders => songFolders;

    public MasterCache Masters => masters;

    public string this[string name] => Path.Combine(scratchFolder, name);

    /// <summary>
    /// The first so many stems, as they are up to eight, and turned down beyond that so as not to clip.
    /// </summary>
    public AudioClip[] Stems(int count) => [.. Enumerable.Range(0, count).Select(i =>
        _stems.Value[i % _stems.Value.Length].Scaled(Math.Min(1, 8.0 / count)) with { SampleRate = SampleRate })];

    /// <summary>
    /// Writes stems as 16-bit WAV files into a new folder, which replaces the last one, and returns it.
    /// </summary>
    public string WriteStems(int count, int seconds) => WriteStems(Stems(count), seconds);

    /// <inheritdoc cref="WriteStems(int, int)"/>
    public string WriteStems(IEnumerable<AudioClip> stems, int seconds)
    {
        string folder = this["stems"];
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        Directory.CreateDirectory(folder);
        foreach ((int index, AudioClip stem) in stems.Index())
            WriteLooped(Path.Combine(folder, $"{index + 1:00}.wav"), stem, seconds);
        return folder;
    }

    /// <summary>Writes a master of those stems, through a chain, and returns its path.</summary>
    public string WriteMaster(int count, int seconds, Func<Song, Song> chain)
    {
        WriteLooped(this["master.wav"], chain(Song.Of(Stems(count))).Sum(), seconds);
        return this["master.wav"];
    }

    private static void WriteLooped(string path, AudioClip clip, int seconds)
    {
        using FileStream file = File.Create(path);
        var writer = AudioWriter.Wav(file, AudioFormat.Stereo(SampleRate, 16));
        for (long left = (long)seconds * SampleRate; left > 0; left -= clip.Length)
        {
            int length = (int)Math.Min(left, clip.Length);
            writer.Write(clip.Left.AsSpan(0, length), clip.Right.AsSpan(0, length));
        }
        writer.Finish();
    }
}
