using Ussr.Songs;
using Ussr.Studio.Shell;

namespace Ussr.Studio.Listen;

/// <summary>An object's quality in one second.</summary>
internal sealed record Moment(int Second, int Stem, double Decibels);

/// <summary>A release's quality over time: that of one stem, or in each second that of the worst.</summary>
internal sealed class QualityCurve
{
    public QualityCurve(IReadOnlyList<ObjectQuality> stems, int? stem)
    {
        Stem = stem;
        Moments =
        [
            .. from one in stems.Index()
               where one.Index == (stem ?? one.Index)
               from second in one.Item.SecondsDb.Index()
               where second.Item is not null
               group new Moment(second.Index, one.Index, second.Item ?? 0) by second.Index into moment
               orderby moment.Key
               select moment.MinBy(one => one.Decibels),
        ];
        Worst = Moments.MinBy(moment => moment.Decibels);
        Title = stem is { } index && index < stems.Count
            ? $"Quality of {stems[index].Name}: {Words.Decibels(stems[index].QualityDb)} over the song"
            : "Quality of the worst object at each moment";
        WorstInWords = Worst is null
            ? ""
            : $"{stems[Worst.Stem].Name}, {Words.Decibels(Worst.Decibels)} at {Words.Time(Worst.Second)}";
    }

    public int? Stem { get; }

    /// <summary>In order. A second in which nothing plays has none.</summary>
    public IReadOnlyList<Moment> Moments { get; }

    public Moment? Worst { get; }

    public bool IsKnown => Worst is not null;

    public string Title { get; }

    public string WorstInWords { get; }
}
