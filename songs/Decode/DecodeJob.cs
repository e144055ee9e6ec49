using Ussr.Dsp;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Decode;

/// <summary>Runs a scanned mix through the decoder.</summary>
internal sealed class DecodeJob(MixFile mix, MixScan scan, Separator separator)
{
    private readonly FrameTally _frames = new(mix.SongSampleRate);
    private Delay _delay;

    /// <summary>Takes the part of a block that belongs in the output, all of it within one section.</summary>
    public delegate void Writer(Block block, Range part, Section section);

    /// <summary>Sets the remix for a section that is about to start.</summary>
    public Action<Remixer, Section>? SetRemix { get; init; }

    /// <summary>Whether each block's buses get the objects.</summary>
    public bool WantsObjects { get; init; }

    /// <summary>Whether the objects are known by their buses, so that later names do not matter.</summary>
    public bool ExpectsOneSong { get; init; }

    /// <summary>
    /// Most files are one song, so the work starts from a scan of the opening. Should other objects turn up, it is
    /// abandoned and done again from a scan of the whole file.
    /// </summary>
    public static T WithScan<T>(MixScan scan, Func<MixScan, T> work)
    {
        try
        {
            return work(scan);
        }
        catch (NewObjectsException)
        {
            return work(scan.Whole());
        }
    }

    public void Run(Stage stage, Writer write)
    {
        using Workers? workers = Environment.ProcessorCount > 1 ? new Workers() : null;
        var decoder = Decoder.ForFile(mix.SampleRate, mix.SongSampleRate, workers);
        _delay = new Delay(decoder.DelaySamples);
        decoder.Sidecar = mix.Sidecar;
        decoder.Separator = separator;
        decoder.Observer = _frames;
        scan.Restore(decoder);
        Section current = scan.Sections[0];
        SetRemix?.Invoke(decoder.Remix, current);
        decoder.Reset();
        (int Names, int Notes, int Present) lastSeen = default;

        void Decode(Block block)
        {
            _frames.FileLength = block.InputLength;
            if (SectionOf(block) != current)
            {
                current = SectionOf(block);
                SetRemix?.Invoke(decoder.Remix, current);
            }
            decoder.Process(block.Left, block.Right, WantsObjects ? block.Buses : null);
            _frames.Follow(decoder.Status);
            (int, int, int) seen = (decoder.Names.Revision, decoder.Notes.Revision, decoder.Status.PresentObjects);
            bool isSettled = scan.IsWhole || ExpectsOneSong;
            if (seen != lastSeen && !isSettled && (scan.Sections.Count > 1 || !current.Covers(decoder)))
                throw new NewObjectsException();
            lastSeen = seen;
        }

        using var reader = new MixReader(mix, _delay);
        Action<Block> show = reader.Begin(stage);
        mix.Work.Pipeline.Run(
            WantsObjects ? Format.MaxObjects : 0,
            block => reader.Read(block, SamplesToNextSection(reader.Position)),
            Decode,
            block =>
            {
                write(block, block.Output(_delay), SectionOf(block));
                show(block);
            });
    }

    public void WarnOfUnreadFrames() => mix.Work.Warn(new Diagnosis(mix, _frames, scan.Stems).Warning);

    private Section SectionOf(Block block) => scan.Sections[NextSection(block.Start) - 1];

    /// <summary>Blocks are cut where the output passes from one section to the next.</summary>
    private int SamplesToNextSection(long position) =>
        (int)Math.Min(Block.CapacitySamples, InputStart(NextSection(position)) - position);

    private int NextSection(long position)
    {
        int next = 1;
        while (InputStart(next) <= position)
            next++;
        return next;
    }

    private long InputStart(int section) =>
        section < scan.Sections.Count ? scan.Sections[section].Start + _delay.Samples : long.MaxValue;

    private sealed class NewObjectsException : Exception;
}
