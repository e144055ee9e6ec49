using Ussr.Dsp;

namespace Ussr.Songs;

/// <summary>An object as the user knows it: by its number, which is its index from 1, and its name.</summary>
public readonly record struct NamedObject(int Index, string Name)
{
    /// <summary>Its number and its name.</summary>
    public override string ToString() => $"{Index + 1} {Name}";
}

/// <summary>A gain, pan or quality for one object, given by its name in any case, or by its number.</summary>
public readonly record struct ObjectValue(string Name, double Value);

/// <summary>A colour for one object, which is given in the same way.</summary>
public readonly record struct ObjectColour(string Name, Colour Colour);
