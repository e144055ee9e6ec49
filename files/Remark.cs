namespace Ussr.Files;

/// <summary>Something about an input that the user should know, though it did not stop the reading.</summary>
/// <param name="Text">Names the input and says what was found.</param>
/// <param name="Trouble">Its kind, from which a cure can be chosen.</param>
public sealed record Remark(string Text, Trouble Trouble = Trouble.Other)
{
    /// <summary>What the cure needs to know, where <see cref="Trouble"/> says that there is something.</summary>
    public IReadOnlyList<string> Values { get; init; } = [];

    /// <summary>The names of the objects that it is about, where it is not about a file or the whole song.</summary>
    public IReadOnlyList<string> Objects { get; init; } = [];
}
