using System.Globalization;

namespace Ussr.Files.Stems;

/// <summary>Reads "pairs", "mono", or a list such as "drums=1-2,bass=3,4+6".</summary>
internal static class ChannelList
{
    private const string Option = nameof(StemRequest.Channels);

    public static Func<int, IReadOnlyList<ChannelPick>> Parse(string text)
    {
        if (text.Trim().Equals("pairs", StringComparison.OrdinalIgnoreCase))
            return ChannelPick.Pairs;
        if (text.Trim().Equals("mono", StringComparison.OrdinalIgnoreCase))
            return ChannelPick.Singles;
        ChannelPick[] picks = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Pick)];
        return picks.SelectMany(pick => pick.Channels).CountBy(channel => channel).FirstOrDefault(use => use.Value > 1)
            is { Value: > 1, Key: int twice }
            ? throw Wrong($"{Option} names channel {twice + 1} twice.")
            : _ => picks;
    }

    private static ChannelPick Pick(string item)
    {
        int sign = item.LastIndexOf('=');
        string? name = sign > 0 ? item[..sign].Trim() : null;
        string numbers = item[(sign + 1)..];
        return numbers.Split(['-', '+'], StringSplitOptions.TrimEntries).Select(Channel).ToArray() switch
        {
            [>= 0 and int only] => new ChannelPick(only, Name: name),
            [>= 0 and int left, >= 0 and int right] when right == left + 1 || numbers.Contains('+') =>
                new ChannelPick(left, right, name),
            _ => throw Wrong(
                $"'{item}' is not understood: {Option} takes pairs, mono, or a list in which each stem has one " +
                "channel or two, such as drums=1-2,bass=3,keys=4+6."),
        };
    }

    private static InputException Wrong(string message) => new(message) { Trouble = Trouble.Option, Values = [Option] };

    private static int Channel(string number) =>
        int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int counted) ? counted - 1 : -1;
}
