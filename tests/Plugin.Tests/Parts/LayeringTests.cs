using System.Text.RegularExpressions;
using Ussr.Link;

namespace Ussr.Plugin.Tests.Parts;

/// <summary>Each folder of plugin/ is one namespace, which code elsewhere must name before it can use it.</summary>
public class LayeringTests
{
    private static readonly string Source = Path.Combine(Checkout.Root, "plugin");

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Framework"] = [],
        ["Engine"] = ["Framework"],
        ["Vst3"] = ["Framework", "Engine"],
        ["Sidecars"] = ["Framework", "Dsp", "Files", "Link"],
        ["Sends"] = ["Framework", "Dsp", "Link"],
        ["Effects"] = ["Framework", "Dsp", "Files", "Link", "Sends", "Sidecars"],
        ["Editor"] = ["Framework", "Link", "Effects", "Vst3"],
    };

    [Fact]
    public void Effects_know_no_plugin_API_and_the_plugin_API_knows_no_effect()
    {
        Assert.Equal(MayUse.Keys.Order(), Directory.GetDirectories(Source).Select(Path.GetFileName).Order());
        foreach ((string layer, string[] allowed) in MayUse)
        {
            string[] files = Directory.GetFiles(Path.Combine(Source, layer), "*.cs", SearchOption.AllDirectories);
            Assert.NotEmpty(files);
            Assert.All(files, file =>
            {
                string code = File.ReadAllText(file);
                Assert.Contains($"namespace Ussr.Plugin.{layer};", code);
                Assert.Empty(LayersNamedIn(code).Except([layer, .. allowed]));
            });
        }
    }

    [Fact]
    public void The_plugin_API_neither_runs_an_effect_nor_reads_its_state_nor_applies_its_parameters()
    {
        Assert.All(
            Directory.GetFiles(Path.Combine(Source, "Vst3"), "*.cs", SearchOption.AllDirectories),
            file => Assert.DoesNotMatch(
                @"\b(SavedState|Transport)\b|[eE]ffect\.(Prepare|Reset|Process|Save|Load|Tend)\(|\.Apply\(",
                File.ReadAllText(file)));
    }

    [Fact]
    public void No_namespace_is_imported_for_the_whole_module()
    {
        Assert.All(
            Directory.GetFiles(Source, "*", SearchOption.AllDirectories),
            file => Assert.DoesNotMatch("global using|<Using ", File.ReadAllText(file)));
    }

    [Fact]
    public void The_module_offers_every_effect_that_is_declared() =>
        Assert.Equal(EffectSpec.All.Select(spec => spec.Id), Module.Catalogue.Effects.Select(effect => effect.Id));

    // A namespace of ours may be named in full, or from within Ussr.Plugin by its last part alone.
    private static IEnumerable<string> LayersNamedIn(string code) => Regex
        .Matches(code, $@"\bUssr\.(?:Plugin\.)?(\w+)|(?<![\w.])(Dsp|Files|Link|{string.Join('|', MayUse.Keys)})\.\w")
        .Select(match => match.Groups[1].Value + match.Groups[2].Value);
}
