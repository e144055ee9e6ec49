using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Files.Containers;
using Ussr.Files.Output;
using Ussr.Files.Tags;
using Ussr.Songs.Check;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>Writes a surveyed song's release, and its sidecar if there is one, under their temporary names.</summary>
/// <param name="kind">What to write.</param>
/// <param name="format">That of the samples, unless the file is lossy.</param>
/// <param name="tags">The master's.</param>
/// <param name="outputs">Gets the files at once, so that a name that cannot be had shows before the work.</param>
/// <param name="scratch">For the audio, until it is joined with embedded data.</param>
internal sealed class ReleaseWriter(
    ReleaseKind kind, AudioFormat format, AudioTags? tags, OutputFiles outputs, ScratchSpace scratch) : IDisposable
{
    /// <summary>With noise this near the mix, what ffmpeg read back is not in line with what it was given.</summary>
    private const double LeastMixToNoiseDb = 1;

    private PendingFile _audio = outputs.Create(kind.Path);
    private PendingFile? _sidecar = kind.Options.SidecarPath is { } path ? outputs.Create(path) : null;
    private bool _hasWritten;

    public ReleaseOptions Options => kind.Options;

    public AudioInput Audio => _audio.Complete();

    public AudioInput? Sidecar => _sidecar?.Complete();

    public EncodeTally Tally { get; private set; } = new();

    /// <summary>What the encoder was given, unless there is to be no check.</summary>
    public TrueObjects? Truth { get; private set; }

    public long DataBytes { get; private set; }

    /// <returns>The song at the gain that it was written at.</returns>
    public SongPlan Write(SongPlan song, SoundLevel? original)
    {
        var ceiling = new Ceiling(kind.Options.CeilingDbtp);
        song = ceiling.Fit(song, original);
        if (kind.Codec is not { } codec)
            return ceiling.Hold(song, WriteLossless);
        song = ceiling.Hold(song, attempt => Code(attempt, codec));
        WriteLossy(song);
        return song;
    }

    public void Dispose() => Truth?.Dispose();

    private AudioInput Bare => new(scratch["mix"], kind.Path);

    private AudioInput WriteLossless(SongPlan song)
    {
        if (_hasWritten)
            StartAgain();
        _hasWritten = true;
        if (!kind.Embeds)
        {
            Tally = Job(song).Run(OutputFormat.Start(_audio, kind.Path, format, tags), _sidecar);
            DataBytes = _sidecar?.Length ?? 0;
            return Audio;
        }
        using var data = new MemoryStream();
        using (FileStream file = File.Create(Bare.Path))
            Tally = Job(song).Run(OutputFormat.Start(file, kind.Path, format, tags), data);
        Embed(data, newTags: null, song.Work);
        return Audio;
    }

    private AudioInput Code(SongPlan song, LossyCodec codec)
    {
        File.Delete(Bare.Path);
        LossyMix.Code(song, codec, kind.AudioKbps ?? codec.UsualKbps, Bare);
        return Bare;
    }

    private void WriteLossy(SongPlan song)
    {
        using var data = new MemoryStream();
        Tally = (Job(song) with { Coded = Bare }).Run(mix: null, data);
        if (Tally.MixToCodingNoiseDb < LeastMixToNoiseDb)
        {
            throw new InputException($"{kind.Path}: what ffmpeg wrote does not sound like the mix.")
            {
                Trouble = Trouble.LossyRate,
            };
        }
        Embed(data, tags, song.Work);
    }

    private void Embed(MemoryStream data, AudioTags? newTags, Work work)
    {
        Memory<byte> bytes = data.GetBuffer().AsMemory(0, (int)data.Length);
        work.Warn(EmbeddedData.Write(Bare, bytes, _audio, newTags));
        _sidecar?.Write(bytes.Span);
        DataBytes = bytes.Length;
    }

    private EncodeJob Job(SongPlan song)
    {
        Truth?.Dispose();
        Truth = kind.Options.NoCheck ? null : new TrueObjects(song, scratch["sketches"]);
        return new EncodeJob(song, kind.SettingsFor(song)) { Truth = Truth };
    }

    private void StartAgain()
    {
        _audio = outputs.Restart(_audio);
        _sidecar = _sidecar is null ? null : outputs.Restart(_sidecar);
    }
}
