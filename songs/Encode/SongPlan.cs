using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Stems;
using Ussr.Songs.Align;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>What is to be encoded: stems, and perhaps the master that was made from them.</summary>
internal sealed record SongPlan(StemSet Stems, Work Work)
{
    public int SampleRate => Stems.SampleRate;

    public AudioInput? Master => Stems.Master;

    public IEnumerable<string> Paths => Stems.Paths;

    public int StemCount => Stems.Stems.Count;

    /// <summary>Whether the stems' time stamps are to be followed unless the master speaks against them.</summary>
    public bool TrustsStamps { get; init; }

    /// <summary>The master's offset, if it is not to be searched for.</summary>
    public int? KnownOffset { get; init; }

    public ArtistNotes Notes { get; init; } = ArtistNotes.None;

    public QualityTarget Quality { get; init; }

    /// <summary>The mix's samples. This and all that follows are found by a <see cref="SongSurvey"/>.</summary>
    public long Length { get; init; }

    /// <summary>What everything is turned down by so as not to clip or pass the ceiling: 0 or less.</summary>
    public double GainDb { get; init; }

    /// <inheritdoc cref="ReleaseReport.HeldUnderDbtp"/>
    public double? HeldUnderDbtp { get; init; }

    /// <summary>Where in the stems each sample of the master comes from.</summary>
    public TimeMap Map { get; init; } = TimeMap.Offset(0);

    /// <inheritdoc cref="Alignment.RivalOffsetSamples"/>
    public long? RivalOffsetSamples { get; init; }

    public IReadOnlyList<StemPlan> Plans { get; init; } = new StemPlan[Stems.Stems.Count];

    /// <summary>What has been learnt of the stems' places in the master, and of its chain.</summary>
    public MatchMemory? Learnt { get; init; }

    /// <summary>The stems' places as far as that has found them. Encoding hears more, and has the last word.</summary>
    public IReadOnlyList<StemFit> Fits { get; init; } = [];

    public SongPlan WithChoices(Song song, ReleaseOptions options)
    {
        var choices = new ArtistChoices(Stems, Work);
        return this with { Notes = choices.Notes(song), Quality = choices.Quality(options) };
    }

    /// <summary>The same song at another rate, before it is surveyed.</summary>
    public SongPlan At(int rate) => this with
    {
        Stems = Stems with { SampleRate = rate },
        KnownOffset = KnownOffset is { } given ? (int)Math.Round((double)given * rate / SampleRate) : null,
    };

    /// <inheritdoc cref="Work.Begin"/>
    public Action<Block> Begin(Stage stage) => Work.Begin(stage, Length, SampleRate);

    public SongPlan WithPlans(Func<int, StemPlan, StemPlan> change) =>
        this with { Plans = [.. Plans.Select((plan, index) => change(index, plan))] };
}
