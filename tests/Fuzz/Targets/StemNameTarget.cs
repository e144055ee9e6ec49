using System.Text;
using Ussr.Dsp;
using Ussr.Files.Stems.Names;

namespace Ussr.Fuzz.Targets;

/// <summary>Files' names, one to a line, on their way to becoming objects. The first is also a pattern.</summary>
public sealed class StemNameTarget : FuzzTarget
{
    private const string Title = "Artist - A Title That Is Far Too Long (Extended Club Mix) - ";

    public override IEnumerable<byte[]> Seeds() =>
    [
        [.. "*[!a-e]?[0-9]*\nbass (L)\nOHR\nele\u0301ctrica_Left\n한글"u8],
        Encoding.UTF8.GetBytes($"{Title}12 Vocals\n{Title}13 Vocals {Title}\n1 {Title}é\n{new string('я', 40)}"),
    ];

    protected override void Run(byte[] input)
    {
        string[] names = [.. Encoding.UTF8.GetString(input).Split('\n').Take(8).Where(name => name.Length <= 255)];
        string[] shortened = LongNames.Shorten(names);
        var pattern = new Wildcard(names.FirstOrDefault(""));
        foreach ((string name, string fitted) in names.Zip(shortened))
        {
            Require(Encoding.UTF8.GetByteCount(fitted) <= Format.MaxNameBytes, $"{fitted} is too long.");
            Require(Encoding.UTF8.GetByteCount(name) > Format.MaxNameBytes || fitted == name, $"{name} was changed.");
            Require(!(LongNames.Find(name, shortened) >= names.Length), "A name was found that is not there.");
            Require(new Wildcard(name).Matches(name), $"{name} does not match itself.");
            Require(SideMark.In(name).All(mark => mark.Rest.Length < name.Length), $"{name} kept its mark.");
            _ = pattern.Matches(name);
            _ = SharedWords.Without(name, shortened);
        }
    }
}
