using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using Ussr.Dsp;

namespace Ussr.Cli.Tests;

/// <summary>
/// The command parses and prints. The compiler cannot hold it to the codec's public API: the codec lets the plugin,
/// USSR, see its internals, and takes "ussr" for the same name.
/// </summary>
public sealed class LayeringTests
{
    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Fact]
    public void The_command_uses_nothing_of_the_codec_that_is_not_public()
    {
        MemberInfo[] used = [.. Used().Where(member => member.Module == typeof(Encoder).Module)];
        string[] files = Directory.GetFiles(Path.Combine(Checkout.Root, "cli"), "*.cs", SearchOption.AllDirectories);
        string source = string.Concat(files.Select(File.ReadAllText));

        Assert.Contains(typeof(Separator), used);
        Assert.DoesNotContain(used, member =>
            member is Type { IsVisible: false } or MethodBase { IsPublic: false } or FieldInfo { IsPublic: false });

        // A constant leaves no trace in compiled code.
        Assert.DoesNotMatch(@"using (Ussr\.Dsp\.|static Ussr\.Dsp)", source);
        Assert.DoesNotContain(
            typeof(Encoder).Assembly.GetTypes().SelectMany(type => type.GetFields(Hidden)),
            field => field.IsLiteral
                && Regex.IsMatch(source, $@"\b{Regex.Escape(field.DeclaringType.Name)}\.{field.Name}\b"));
    }

    [Fact]
    public void The_command_neither_runs_the_codec_nor_opens_a_file()
    {
        string[] forWords = ["AudioFormat", "InputException", "Remark", "SafeNames", "Timecode", "Trouble"];
        Type[] types = [.. Used().OfType<Type>()];

        Assert.Empty(types.Intersect(
            [typeof(Encoder), typeof(Decoder), typeof(Matcher), typeof(Sidecar), typeof(File), typeof(FileStream)]));
        Assert.Subset(
            new HashSet<string>([.. forWords, "ChannelPick", "StemGroup"]),
            types.Where(type => type.Module == typeof(AudioClip).Module).Select(type => type.Name).ToHashSet());
    }

    /// <summary>Every type that the compiled command names, and the members that it uses of plain types.</summary>
    private static MemberInfo[] Used()
    {
        string path = Checkout.Artifact("build/bin/Ussr.Cli/release_linux-x64/ussr.dll", "./build.sh cli");
        using var image = new PEReader(File.OpenRead(path));
        MetadataReader tables = image.GetMetadataReader();
        Module module = Assembly.LoadFrom(path).ManifestModule;
        IEnumerable<EntityHandle> members = tables.MemberReferences
            .Where(member => tables.GetMemberReference(member).Parent.Kind == HandleKind.TypeReference)
            .Select(member => (EntityHandle)member);
        return [.. tables.TypeReferences.Select(type => (EntityHandle)type).Concat(members)
            .Select(handle => module.ResolveMember(MetadataTokens.GetToken(handle)))];
    }
}
