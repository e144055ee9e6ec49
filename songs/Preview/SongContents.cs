using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Preview;

/// <summary>What a song's paths stand for, going by the files' names and headers. It keeps no file open.</summary>
internal sealed class SongContents
{
    private readonly StemSet _set;

    private SongContents(StemSet set)
    {
        _set = set;
        using AudioReader? master = set.Master is null ? null : AudioReader.Open(set.Master);
        Seconds = (double?)master?.Length / master?.Format.SampleRate ?? (double?)set.Length / set.SampleRate;
        Remarks = master is null && TimeStamps.Difference(set) is { } stamps ? [.. set.Remarks, stamps] : set.Remarks;
    }

    public StemParts Parts => _set.Parts;

    public string? Master => _set.Master?.Label;

    public int SampleRate => _set.SampleRate;

    /// <summary>Null if a file does not state its length.</summary>
    public double? Seconds { get; }

    public IReadOnlyList<Remark> Remarks { get; }

    public static SongContents Of(Song song, CancellationToken cancellation)
    {
        using var scratch = new ScratchSpace();
        return new SongContents(SongFiles.Find(song, scratch, cancellation));
    }

    /// <summary>Reads the master if there is one, and then each of the parts in their order.</summary>
    public static IReadOnlyList<Waveform> Waveforms(Song song, CancellationToken cancellation)
    {
        using var scratch = new ScratchSpace();
        StemSet set = SongFiles.Find(song, scratch, cancellation);
        List<Waveform> waveforms = [];
        if (set.Master is not null)
        {
            using var master = AudioReader.Open(set.Master);
            waveforms.Add(Waveform.Of(master.Read, master.Format.SampleRate, cancellation));
        }
        foreach (Stem part in set.Parts.All)
        {
            int rate = part.Recordings[0].Format.SampleRate;
            using var reader = new StemReader(part, rate);
            waveforms.Add(Waveform.Of(reader.Read, rate, cancellation));
        }
        return waveforms;
    }

    /// <summary>The objects that the song has with these groups, and with these stems left out.</summary>
    public IReadOnlyList<Stem> Objects(Song song) => Parts.Arrange(song.Groups, song.LeftOut, remarks: []);

    /// <summary>Null if they are few enough.</summary>
    public TooManyStemsException? Excess(IReadOnlyList<Stem> objects) =>
        objects.Count > Format.MaxStems ? GroupProposal.For(_set with { Stems = objects }, takesMaster: true) : null;
}
