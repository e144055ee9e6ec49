using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Ussr.Files.Stems;

/// <summary>
/// Reads an archive's names if it does not state their encoding: UTF-8 from macOS, Shift-JIS from a Japanese Windows,
/// or else DOS's.
/// </summary>
internal sealed partial class ZipNameEncoding : Encoding
{
    private static readonly Encoding Dos = CodePagesEncodingProvider.Instance.GetEncoding(850) ?? Latin1;

    private static readonly Encoding ShiftJis = CodePagesEncodingProvider.Instance.GetEncoding(
        932, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD")) ?? Dos;

    public override int GetCharCount(byte[] bytes, int index, int count) => PathOf(bytes.AsSpan(index, count)).Length;

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
    {
        string path = PathOf(bytes.AsSpan(byteIndex, byteCount));
        path.CopyTo(chars.AsSpan(charIndex));
        return path.Length;
    }

    public override int GetMaxCharCount(int byteCount) => UTF8.GetMaxCharCount(byteCount);

    public override int GetByteCount(char[] chars, int index, int count) => UTF8.GetByteCount(chars, index, count);

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        UTF8.GetBytes(chars, charIndex, charCount, bytes, byteIndex);

    public override int GetMaxByteCount(int charCount) => UTF8.GetMaxByteCount(charCount);

    /// <summary>Each name is read by itself, so that a folder is called the same whatever lies in it.</summary>
    private static string PathOf(ReadOnlySpan<byte> path)
    {
        List<string> names = [];
        foreach (Range name in path.Split((byte)'/'))
            names.Add(NameOf(path[name]));
        return string.Join('/', names);
    }

    // An accented letter and the one after it also make a kanji, so one alone counts only if DOS reads no word there.
    private static string NameOf(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
            return UTF8.GetString(bytes);
        (string japanese, string western) = (ShiftJis.GetString(bytes), Dos.GetString(bytes));
        int longestRun = JapaneseRun().Matches(japanese).Select(run => run.Length).DefaultIfEmpty().Max();
        bool isJapanese = longestRun > 1 || (longestRun == 1 && NoWord().IsMatch(western));
        return isJapanese && !japanese.Contains('\uFFFD') ? japanese : SecondByte().Replace(western, "_");
    }

    [GeneratedRegex(@"[\u3040-\u30FF\u4E00-\u9FFF]+")]
    private static partial Regex JapaneseRun();

    [GeneratedRegex(@"[^\x00-\x7F\p{L}]|[^\x00-\x7F][@\[-^`{-~]")]
    private static partial Regex NoWord();

    // In Chinese code pages too, a letter's second byte may be that of a backslash, and is then no end of a folder.
    [GeneratedRegex(@"(?<=[^\x00-\x7F])\\")]
    private static partial Regex SecondByte();
}
