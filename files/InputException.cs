namespace Ussr.Files;

/// <summary>Something that the user supplied cannot be used. The message names it and the cause.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The kind of cause, from which a cure can be chosen.</summary>
    public Trouble Trouble { get; init; }

    /// <inheritdoc cref="Remark.Values"/>
    public IReadOnlyList<string> Values { get; init; } = [];

    /// <summary>For a <see cref="Trouble.Option"/>, the message with a program's own names for the options.</summary>
    public string Reworded(Func<string, string> nameOf) => Values.Aggregate(Message, (message, option) =>
    {
        // The last one is the option's: a file's name comes first, and may hold the same word.
        int at = message.LastIndexOf(option, StringComparison.Ordinal);
        return message[..at] + nameOf(option) + message[(at + option.Length)..];
    });
}
