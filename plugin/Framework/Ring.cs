namespace Ussr.Plugin.Framework;

/// <summary>Copies into and out of a buffer whose end joins its start. A position counts from the first lap.</summary>
internal static class Ring
{
    public static void Write<T>(Span<T> ring, long position, ReadOnlySpan<T> items)
    {
        int start = (int)(position % ring.Length), beforeWrap = Math.Min(items.Length, ring.Length - start);
        items[..beforeWrap].CopyTo(ring[start..]);
        items[beforeWrap..].CopyTo(ring);
    }

    public static void Read<T>(ReadOnlySpan<T> ring, long position, Span<T> items)
    {
        int start = (int)(position % ring.Length), beforeWrap = Math.Min(items.Length, ring.Length - start);
        ring.Slice(start, beforeWrap).CopyTo(items);
        ring[..(items.Length - beforeWrap)].CopyTo(items[beforeWrap..]);
    }
}
