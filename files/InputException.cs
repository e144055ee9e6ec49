namespace Ussr.Files;

/// <summary>Something that the user supplied cannot be used. The message names it and the cause.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The kind of cause, from which a cure can be chosen.</summary>
    public Trouble Trouble { get; init; }

    /// <inheritdoc cref="Remark.Values"/>
    public IReadOnlyList<string> Values { get; init; } = [];
}
