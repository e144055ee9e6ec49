using Ussr.Dsp;
using Ussr.Dsp.Sidecars;
using Ussr.Files;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>Listens to a mix to learn what it holds: its objects, song by song, and the state of its frames.</summary>
internal sealed class MixScan
{
    // The names go round within a second, and a piece of any notes with them. What is missing after two is not there.
    private const int SecondsForNames = 2, SecondsForNotes = 12;

    private const int MaxSections = 200;

    private readonly MixFile _mix;
    private readonly Decoder _decoder;
    private readonly List<Section> _sections = [];
    private (int Names, int Notes, int Present) _lastSeen = (-1, 0, 0);
    private long _swappedLead;
    private (SidecarPlace Place, (bool, bool) Orientation)? _found;

    private MixScan(MixFile mix, MixScan? opening)
    {
        _mix = mix;
        Frames = new FrameTally(mix.SongSampleRate);
        _decoder = Decoder.ForScan(mix.SampleRate, mix.SongSampleRate);
        _decoder.Sidecar = mix.Sidecar;
        _decoder.Observer = Frames;
        _found = opening?._found;
        Restore(_decoder);
    }

    /// <summary>In order. The first starts at 0.</summary>
    public IReadOnlyList<Section> Sections => _sections;

    public FrameTally Frames { get; }

    /// <summary>The decoder's status when it first read data.</summary>
    public DecoderStatus? FirstLock { get; private set; }

    /// <summary>Whether most of the audio has had left and right exchanged.</summary>
    public bool IsSwapped => _swappedLead > 0;

    public bool IsWhole { get; private init; }

    /// <summary>The file's length. Only a whole scan is sure to know it.</summary>
    public long Length => Frames.FileLength.GetValueOrDefault();

    /// <summary>Where the sidecar starts in the file. One made of a watermark starts at the nearest hop.</summary>
    public double DataStartSeconds => (_mix.Sidecar is null
        ? Math.IEEERemainder(Frames.FirstIntactStart ?? 0, Format.HopSamples)
        : _found?.Place.OffsetSamples + _found?.Place.PhaseSamples ?? 0) / _mix.SongSampleRate;

    public IEnumerable<NamedObject> Objects => _sections.SelectMany(section => section.Objects).Distinct();

    public IEnumerable<NamedObject> Stems => _sections.SelectMany(section => section.Stems);

    /// <summary>Listens until the first song's names and notes are known. Throws if the file has no data.</summary>
    public static MixScan OfOpening(MixFile mix)
    {
        MixScan scan = Opening(mix);
        if (scan.FirstLock is null)
            throw mix.NoData(scan.Frames.HasNewerData);
        mix.WarnOfUnusedData();
        return scan;
    }

    /// <summary>The same, but null for a file with no data.</summary>
    public static MixScan? TryOpening(MixFile mix) => Opening(mix) is { FirstLock: not null } scan ? scan : null;

    /// <summary>Tells a decoder how the sidecar was first found to lie, so that it has the first frame.</summary>
    public void Restore(Decoder decoder)
    {
        if (_found is not var (place, orientation))
            return;
        place.Restore(decoder);
        decoder.SidecarOrientation = orientation;
    }

    /// <summary>Passes on the artist's request to someone who is about to save objects.</summary>
    public void WarnOfRequest() => _mix.Work.Warn(_sections.Where(section => section.Notes.AsksNotToExport)
        .Select(section => $"{_mix.Path}: the artist asks that its objects be heard but not saved." +
            (section.Notes.Terms is { Length: > 0 } terms ? $" The terms: {terms}" : "")));

    /// <summary>Listens again to the whole file, with the sidecar in its place from the first sample.</summary>
    public MixScan Whole()
    {
        var scan = new MixScan(_mix, this) { IsWhole = true };
        using var reader = new MixReader(_mix, new Delay(scan._decoder.DelaySamples));
        _mix.Work.Pipeline.Run(0, block => reader.Read(block), scan.Listen, reader.Begin(Stage.Checking));
        // A piece too short for all its names belongs to the song before, unless it says otherwise.
        for (int i = scan._sections.Count - 1; i > 0; i--)
        {
            if (scan._sections[i - 1].Covers(scan._sections[i]))
                scan._sections.RemoveAt(i);
        }
        return scan.FirstLock is null ? throw _mix.NoData(scan.Frames.HasNewerData) : scan;
    }

    private static MixScan Opening(MixFile mix)
    {
        var scan = new MixScan(mix, opening: null);
        using var reader = new MixReader(mix, new Delay(scan._decoder.DelaySamples));
        Action<Block> show = reader.Begin(Stage.Searching);
        for (var block = new Block(0); !scan.KnowsOpening && reader.Read(block); show(block))
        {
            mix.Work.Cancellation.ThrowIfCancellationRequested();
            scan.Listen(block);
        }
        return scan;
    }

    private bool KnowsOpening => _sections.Count > 0 &&
        Frames.Intact * Format.HopSamples
            > (_decoder.Notes.AreArriving ? SecondsForNotes : SecondsForNames) * _mix.SongSampleRate;

    private void Listen(Block block)
    {
        Frames.FileLength = block.InputLength;
        for (int start = 0; start < block.Count; start += Format.HopSamples)
        {
            Range hop = start..(start + Format.HopSamples);
            _decoder.Process(block.Left[hop], block.Right[hop], objects: null);
            DecoderStatus status = _decoder.Status;
            Frames.Follow(status);
            if (status.State != DecoderState.Locked)
                continue;
            FirstLock ??= status;
            _swappedLead += status.Swapped ? 1 : -1;
            // The phase is found more slowly than the offset, so it is followed for as long as that holds.
            if (!IsWhole && (_found is null || _found.Value.Place.OffsetSamples == _decoder.SidecarOffsetSamples))
                _found = (SidecarPlace.Of(_decoder), _decoder.SidecarOrientation);
            (int, int, int) seen = (_decoder.Names.Revision, _decoder.Notes.Revision, status.PresentObjects);
            if (seen != _lastSeen)
                NoteObjects();
            _lastSeen = seen;
        }
    }

    private void NoteObjects()
    {
        if (_sections.Count == 0 || _sections[^1].HasEndedFor(_decoder))
            _sections.Add(new Section(_sections.Count == 0 ? 0 : Frames.SeparationStart));
        if (_sections.Count > MaxSections)
            throw new InputException($"{_mix.Path}: its objects change over {MaxSections} times. Cut it into songs.");
        _sections[^1].Learn(_decoder);
    }
}
