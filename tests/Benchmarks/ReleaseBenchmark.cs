namespace Ussr.Benchmarks;

/// <summary>Every kind of release, written and split by the built command.</summary>
internal sealed class ReleaseBenchmark(string ussr, Material material)
{
    private static readonly Release[] Releases =
    [
        new("24-bit FLAC", "song.flac", []),
        new("24-bit FLAC, mastered", "song.flac", [], IsMastered: true),
        new("16-bit FLAC", "song.flac", ["--bits", "16"]),
        new("16-bit FLAC, mastered", "song.flac", ["--bits", "16"], IsMastered: true),
        new("M4A", "song.m4a", []),
        new("M4A, mastered", "song.m4a", [], IsMastered: true),
        new("MP3", "song.mp3", []),
        new("Opus", "song.opus", []),
        new("24-bit FLAC, embedded", "song.flac", ["--embed"]),
        new("That data, on an MP3 of 256 kbit/s", "song.flac", ["--embed"], LaterMp3Kbps: 256),
        new("That data, on an MP3 of 128 kbit/s", "song.flac", ["--embed"], LaterMp3Kbps: 128),
    ];

    public void Run(string[] songFolders)
    {
        Table.Head([
            "Release", "Mean SDR, dB", .. songFolders.Select(folder => Path.GetFileName(folder)), "Worst second",
            "Mean MB a minute"]);
        Song[] plain = [.. songFolders.Select(Song.Read)], mastered = [.. plain.Select(song => song.Mastered())];
        foreach (Release release in Releases)
        {
            Result[] results = [.. songFolders.Zip(
                release.IsMastered ? mastered : plain, (folder, heard) => Measure(release, folder, heard))];
            Table.Row([
                release.Label, $"**{results.Average(result => result.SdrDb):F1}**",
                .. results.Select(result => $"{result.SdrDb:F1}"),
                $"{results.Min(result => result.WorstSecondDb):F1}",
                $"{results.Average(result => result.MegabytesPerMinute):F1}"]);
        }
    }

    private Result Measure(Release release, string stems, Song heard)
    {
        string song = material[release.File], sidecar = material["song.ussr"], objects = material["objects"];
        List<string> options = [.. release.Options];
        if (release.IsMastered)
        {
            heard.Sum().Write(material["master.wav"], bits: 24);
            options.AddRange("--mix", material["master.wav"]);
        }
        string[] data = release.LaterMp3Kbps is null ? [] : ["--sidecar", sidecar];
        Call([ussr, "encode", stems, "-o", song, "--force", .. options, .. data]);
        if (release.LaterMp3Kbps is { } kbps)
            song = Converted(song, "later.mp3", "-b:a", $"{kbps}k");
        Call([ussr, "split", song, "-o", objects, "--force", .. data]);

        double bytes = new FileInfo(song).Length + (data.Length > 0 ? new FileInfo(sidecar).Length : 0);
        (double SdrDb, double WorstSecondDb)[] scores = [.. heard.Names
            .Zip(heard.Stems, (name, stem) => Score(stem, AudioClip.Read(Path.Join(objects, name + ".wav"))))
            .Where(score => double.IsFinite(score.SdrDb))];
        return new Result(
            scores.Average(score => score.SdrDb), scores.Min(score => score.WorstSecondDb),
            bytes * 60e-6 * heard.SampleRate / heard.Length);
    }

    private (double SdrDb, double WorstSecondDb) Score(AudioClip truth, AudioClip estimate)
    {
        if (truth.SampleRate != estimate.SampleRate)
        {
            truth.Write(material["truth.wav"], bits: 32);
            string resampling = $"aresample={estimate.SampleRate}:resampler=soxr:cutoff=0.97";
            string other = Converted(material["truth.wav"], "other.wav", "-af", resampling, "-c:a", "pcm_f32le");
            truth = AudioClip.Read(other);
        }
        Range inner = Clips.EdgeSamples..(truth.Length - Clips.EdgeSamples);
        return (truth.SdrOf(estimate, inner), truth.WorstSecondDb(estimate));
    }

    private string Converted(string path, string name, params string[] options)
    {
        Call(["ffmpeg", "-nostdin", "-y", "-i", path, .. options, material[name]]);
        return material[name];
    }

    private void Call(string[] command) => CommandBenchmark.Time(material, command);

    private sealed record Result(double SdrDb, double WorstSecondDb, double MegabytesPerMinute);

    private sealed record Release(
        string Label, string File, string[] Options, bool IsMastered = false, int? LaterMp3Kbps = null);
}
