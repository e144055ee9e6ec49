namespace Ussr.Plugin.Framework;

/// <summary>What a host says of the track that an effect is on. It may leave out any part.</summary>
/// <param name="Name">As the user sees it.</param>
/// <param name="Order">Rises from the mixer's first track to its last.</param>
/// <param name="Rgb">Its colour, as 0xRRGGBB.</param>
internal readonly record struct Track(string? Name, long? Order, int? Rgb = null);
