using System.Runtime.ExceptionServices;

namespace Ussr.Songs.Streaming;

/// <summary>
/// Passes a few blocks round and round a chain of stages, each on a thread of its own. Every stage sees every block
/// in order, so the result is that of running them in turn, as is done on a single core.
/// </summary>
internal sealed class Pipeline(CancellationToken cancellation)
{
    private const int BlocksPerStage = 2;

    /// <param name="busCount">The buses of each block.</param>
    /// <param name="read">Fills a block, or returns false when there is no more.</param>
    /// <param name="stages">What is then done with it.</param>
    public void Run(int busCount, Func<Block, bool> read, params Action<Block>[] stages) =>
        Run([.. Enumerable.Range(0, ItemsFor(BlocksPerStage * (1 + stages.Length))).Select(_ => new Block(busCount))],
            read, stages);

    /// <summary>How many items to make where that many would keep the threads busy.</summary>
    public static int ItemsFor(int threaded) => Environment.ProcessorCount > 1 ? threaded : 1;

    /// <summary>The same for items of any kind, which are used in turn.</summary>
    public void Run<T>(T[] items, Func<T, bool> read, params Action<T>[] stages)
        where T : class
    {
        if (items.Length > 1)
        {
            RunOnThreads(items, read, stages);
            return;
        }
        for (; read(items[0]); cancellation.ThrowIfCancellationRequested())
            Array.ForEach(stages, stage => stage(items[0]));
    }

    private void RunOnThreads<T>(T[] items, Func<T, bool> read, Action<T>[] stages)
        where T : class
    {
        // Queue 0 holds the free items, and queue n those that wait for stage n - 1.
        Handover<T>[] queues = [.. Enumerable.Range(0, 1 + stages.Length).Select(_ => new Handover<T>())];
        Array.ForEach(items, queues[0].Add);
        ExceptionDispatchInfo? firstFailure = null;

        // A stage that ends, for any reason, closes the next one's queue. So the end goes round to them all.
        void Work(int index)
        {
            Handover<T> next = queues[(index + 1) % queues.Length];
            try
            {
                while (queues[index].Take() is { } item && Volatile.Read(ref firstFailure) is null)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (index > 0)
                        stages[index - 1](item);
                    else if (!read(item))
                        break;
                    next.Add(item);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref firstFailure, ExceptionDispatchInfo.Capture(error), null);
            }
            next.Close();
        }

        Thread[] threads = [.. Enumerable.Range(0, queues.Length).Select(index => new Thread(() => Work(index)))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        firstFailure?.Throw();
    }
}
