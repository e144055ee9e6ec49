using System.Collections.Concurrent;

namespace Ussr.Cli.Tests.Support;

/// <summary>Makes each thing for the first test that asks for it. Others wait for that, and share it.</summary>
internal sealed class Once<TKey, TValue>
{
    private readonly ConcurrentDictionary<TKey, Lazy<TValue>> _made = new();

    public TValue Get(TKey key, Func<TValue> make) => _made.GetOrAdd(key, new Lazy<TValue>(make)).Value;
}
