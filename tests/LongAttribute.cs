using Xunit.v3;

namespace Ussr.Testing;

/// <summary>A soak, which only "./build.sh test long" runs.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class LongAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Long")];
}
