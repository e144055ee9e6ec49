using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Stems;

namespace Ussr.Songs;

/// <summary>More stems than a mix can carry. A cure is proposed, unless the given groups are too many.</summary>
public sealed class TooManyStemsException : InputException
{
    internal TooManyStemsException(int count)
        : base($"There are {count} stems, and a mix can carry {Format.MaxStems}.")
    {
    }

    /// <summary>Going by the stems' names, the groups to add to <see cref="Song.Groups"/>.</summary>
    public IReadOnlyList<StemGroup> Groups { get; internal init; } = [];

    /// <summary>A file among the stems whose name says that it is the <see cref="Song.Master"/>.</summary>
    public string? Master { get; internal init; }
}

/// <summary>Refuses what a caller has asked for, with the options under their names in this library.</summary>
internal static class WrongOption
{
    public static InputException Of(string message, params string[] options) =>
        new(message) { Trouble = Trouble.Option, Values = options };

    public static InputException Needs(string option, string other) => Of($"{option} needs {other}.", option, other);

    public static void Check(bool isAllowed, string option, string allowed, object? given)
    {
        if (!isAllowed)
            throw Of($"{option} takes {allowed}, not {given}.", option);
    }

    /// <summary>The codec's refusals are worded for users already.</summary>
    public static T Checked<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException wrong)
        {
            throw Of(wrong.Message);
        }
    }

    public static void CheckPans(IEnumerable<ObjectValue> pans)
    {
        foreach (ObjectValue pan in pans)
            Check(Math.Abs(pan.Value) <= 1, nameof(Song.Pans), "values from -1 to 1", pan.Value);
    }
}
