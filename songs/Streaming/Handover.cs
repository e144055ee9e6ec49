namespace Ussr.Songs.Streaming;

/// <summary>
/// Hands work from one thread to the next. A taker sleeps at once: BlockingCollection spins first, which took an
/// eighth of an encode's processor time.
/// </summary>
internal sealed class Handover<T>
    where T : class
{
    private readonly Queue<T> _items = new();
    private bool _isClosed;

    public void Add(T item)
    {
        lock (_items)
        {
            _items.Enqueue(item);
            Monitor.Pulse(_items);
        }
    }

    /// <summary>Waits for an item. Null once the queue is closed and empty.</summary>
    public T? Take()
    {
        lock (_items)
        {
            while (_items.Count == 0 && !_isClosed)
                Monitor.Wait(_items);
            return _items.TryDequeue(out T? item) ? item : null;
        }
    }

    public void Close()
    {
        lock (_items)
        {
            _isClosed = true;
            Monitor.Pulse(_items);
        }
    }
}
