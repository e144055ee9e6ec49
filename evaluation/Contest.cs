using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Ussr.Dsp;
using Ussr.Evaluation.Metrics;
using Ussr.Evaluation.Systems;

namespace Ussr.Evaluation;

/// <summary>Runs the systems on a song: each encodes, decodes from its bytes, and is scored.</summary>
public sealed class Contest
{
    /// <summary>
    /// Each thread holds a few copies of the stems, and more than this many would only wait on memory.
    /// </summary>
    private const int MaxThreads = 4;

    /// <summary>Every system's label.</summary>
    public static IReadOnlyList<string> AllLabels { get; } = LabelsOf(Catalogue.ForImages(new OpusTools("", "")));

    /// <summary>Those of the systems that can recover dry sources.</summary>
    public static IReadOnlyList<string> DryLabels { get; } = LabelsOf(Catalogue.ForDrySources());

    /// <summary>The systems to run.</summary>
    public IReadOnlyList<string> Labels { get; init; } = AllLabels;

    /// <summary>Whether the stems are dry recordings, which the mix holds only after its effects.</summary>
    public bool StemsAreDry { get; init; }

    /// <summary>Told the runs done, from 0, their total and the last one's name. Calls do not overlap.</summary>
    public Action<int, int, string>? Progress { get; init; }

    /// <summary>Compares the systems on a song that is at least <see cref="Scorer.MinSamples"/> long.</summary>
    internal Comparison Run(string title, Multitrack song, CancellationToken cancellation = default)
    {
        OpusTools? opus = OpusTools.Find();
        Entry[] entries = [.. (StemsAreDry ? Catalogue.ForDrySources() : Catalogue.ForImages(opus))
            .Where(entry => Labels.Contains(entry.System.Label))];
        List<string> notes = opus is null && !StemsAreDry && Labels.Contains("opus")
            ? ["opus is left out: install opus-tools or ffmpeg to have it."]
            : [];
        Progress?.Invoke(0, entries.Length, "");
        var studio = new Studio(song, cancellation);
        Func<BusBlock, Scores> score = Scorer.For(song);
        var outcomes = new Outcome?[entries.Length];
        int done = 0;

        InParallel(TurnAbout(entries), index =>
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                outcomes[index] = Try(entries[index], studio, score);
            }
            catch (OpusException error)
            {
                lock (notes)
                    notes.Add($"opus is left out where {error.Message}");
            }
            ISystem system = entries[index].System;
            lock (notes)
                Progress?.Invoke(++done, entries.Length, $"{system.Label}, {system.Setting}");
        });
        return new Comparison(
            title, song.Names, song.SampleRate, song.Seconds, [.. outcomes.OfType<Outcome>()], [.. notes.Distinct()]);
    }

    internal static Outcome Try(Entry entry, Studio studio, Func<BusBlock, Scores> score)
    {
        ISystem system = entry.System;
        Release release = system.Encode(studio);
        Scores scores = score(system.Decode(release));
        ObjectScore mean = scores.Mean;
        return new Outcome(
            system.Label, system.Setting, entry.IsVariant, release.Kbps / studio.Objects,
            mean.Sdr, mean.Sir, mean.Sar, mean.Nsdr, mean.Snrf, mean.Bandwidth, scores.RemixSdr, scores.Objects);
    }

    private static string[] LabelsOf(IEnumerable<Entry> entries) =>
        [.. entries.Select(entry => entry.System.Label).Distinct()];

    /// <summary>One setting of each system in turn, so that threads seldom wait for the same analysis.</summary>
    private static IEnumerable<int> TurnAbout(Entry[] entries) => Enumerable.Range(0, entries.Length)
        .OrderBy(index => entries.Take(index).Count(other => other.System.Label == entries[index].System.Label));

    private static void InParallel(IEnumerable<int> jobs, Action<int> work)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, MaxThreads) };
        try
        {
            Parallel.ForEach(Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering), options, work);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
