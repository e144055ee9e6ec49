using System.Reflection;
using System.Text.RegularExpressions;

namespace Ussr.Songs.Tests;

/// <summary>What keeps the library fit for any program, and its promise small.</summary>
public sealed class PromiseTests
{
    private static readonly string Source = Path.Combine(Checkout.Root, "songs");

    [Fact]
    public void Only_the_types_of_Ussr_Files_that_the_manual_names_are_part_of_the_API()
    {
        string api = string.Concat(Directory.GetFiles(Source, "PublicAPI.*.txt").Select(File.ReadAllText));
        string manual = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "library.md"));
        string[] promised = ["AudioFormat", "ChannelPick", "InputException", "Remark", "StemGroup", "Trouble"];

        Assert.Subset(
            promised.ToHashSet(),
            Regex.Matches(api, @"Ussr\.Files\.(?:\w+\.)*(\w+)").Select(type => type.Groups[1].Value).ToHashSet());
        Assert.All(promised, type => Assert.Contains($"`{type}`", manual));
    }

    // A program that was built against one release has these numbers in it.
    [Fact]
    public void Kinds_of_trouble_keep_their_numbers() => Assert.StartsWith(
        "Other Pipe Sidecar NoFfmpeg NoFfmpegForTracks NoLossyCoder Malformed Depth Rate Channels ChannelsGuessed " +
        "Surround Tracks NameEncoding Archive Subfolder LeftOut EmptyGroup FileCount StampsDiffer StampsApart " +
        "OutputIsInput OutputExists NotAFile Option StemsNotFound RivalOffset Alignment MixAmongStems OneStem " +
        "LossyRate DataRate NoData DataStripped RoughFrames ObjectClips RemixClips",
        string.Join(' ', Enum.GetNames<Trouble>()));

    [Theory]
    [InlineData("songs")]
    [InlineData("files")]
    public void Nothing_is_printed_and_no_message_speaks_of_the_command(string project) => Assert.All(
        Directory.GetFiles(Path.Combine(Checkout.Root, project), "*.cs", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)),
        line => Assert.DoesNotMatch(@"\bConsole\.|""[^""]*(--[a-z]{3}|'ussr )", line));

    [Fact]
    public void No_static_field_can_be_set() => Assert.Empty(typeof(Song).Assembly.GetTypes()
        .Where(type => !type.Name.StartsWith('<'))
        .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
        .Where(field => field is { IsInitOnly: false, IsLiteral: false })
        .Select(field => $"{field.DeclaringType}.{field.Name}"));
}
