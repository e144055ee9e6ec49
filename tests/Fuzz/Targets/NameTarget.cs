using System.Text;
using Ussr.Files.Output;

namespace Ussr.Fuzz.Targets;

/// <summary>Objects' names, one to a line, on their way to becoming files.</summary>
public sealed class NameTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds() =>
        [[.. "vocals\nVocals\nvocals 2\nrest"u8], [.. "../x\nCON\nlpt1.a\nC:\\y\n\u001b[2J\n\u202eваw"u8]];

    protected override void Run(byte[] input)
    {
        string[] names = [.. Encoding.UTF8.GetString(input).Split('\n').Take(17)];
        string[] files = SafeNames.Distinct(names.Select(SafeNames.ForFile));
        Require(files.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length, "Two files share a name.");
        foreach (string file in files.Select(name => name + ".wav"))
        {
            Require(!file.Any(c => char.IsControl(c) || "/\\:*?\"<>|".Contains(c)), $"{file} is not plain.");
            Require(file[0] is not ('.' or '-') && Encoding.UTF8.GetByteCount(file) < 255, $"{file} is not usable.");
        }
    }
}
