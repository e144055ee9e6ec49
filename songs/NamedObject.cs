namespace Ussr.Songs;

/// <summary>An object as the user knows it: by its number, which is its index from 1, and its name.</summary>
public readonly record struct NamedObject(int Index, string Name)
{
    /// <summary>Its number and its name.</summary>
    public override string ToString() => $"{Index + 1} {Name}";
}

/// <summary>A gain or a pan for one object, which is given by its name in any case, or by its number.</summary>
public readonly record struct ObjectValue(string Name, double Value);
