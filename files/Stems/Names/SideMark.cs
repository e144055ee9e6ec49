using System.Text.RegularExpressions;

namespace Ussr.Files.Stems.Names;

/// <summary>A place in a name that may say which half of a stereo pair its file is.</summary>
/// <param name="IsLeft">Which half.</param>
/// <param name="Rest">The name without the mark.</param>
/// <param name="IsPlain">Whether it ends the name as a word of its own, and so can hardly mean anything else.</param>
public sealed partial record SideMark(bool IsLeft, string Rest, bool IsPlain)
{
    /// <summary>Every such place, likeliest first: "bass.L", "bass (Left)", "L_bass", "bass_L_01", "BassL".</summary>
    public static IEnumerable<SideMark> In(string name) =>
        Word().Matches(name).Reverse().Concat(Ending().Matches(name)).Select(match => new SideMark(
            match.Groups["side"].Value[0] is 'L' or 'l',
            name.Remove(match.Index, match.Length).Trim(' ', '-', '_', '.'),
            IsPlain: match.Groups["word"].Success && match.Index + match.Length == name.Length));

    [GeneratedRegex(
        @"(?<word>^|[ ._-]+|(?=[(\[]))[(\[]?(?<side>left|right|l|r)[)\]]?(?=$|[ ._-])", RegexOptions.IgnoreCase)]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=[\p{L}\p{M}\d])(?<side>left|right|l|r)$", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}
