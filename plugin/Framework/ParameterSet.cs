using System.Collections.Immutable;

namespace Ussr.Plugin.Framework;

/// <summary>An instance's parameters, in the order that the host lists them. Look-ups do not allocate.</summary>
internal sealed class ParameterSet
{
    private readonly Dictionary<uint, int> _indexById = [];

    public ParameterSet(IEnumerable<Parameter> parameters)
    {
        All = [.. parameters];
        foreach (Parameter parameter in All)
        {
            _indexById.Add(parameter.Id, _indexById.Count);
            parameter.Normalized = parameter.DefaultNormalized;
        }
    }

    public ImmutableArray<Parameter> All { get; }

    /// <summary>The index of an id, or -1.</summary>
    public int IndexOf(uint id) => _indexById.TryGetValue(id, out int index) ? index : -1;

    public Parameter? Find(uint id) => _indexById.TryGetValue(id, out int index) ? All[index] : null;
}
