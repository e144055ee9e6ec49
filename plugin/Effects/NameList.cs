using System.Text;
using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Effects;

/// <summary>The objects' names. It never changes, so any thread may hold one.</summary>
internal sealed class NameList
{
    private NameList()
    {
    }

    public static NameList Empty { get; } = new();

    /// <summary>Only for reading.</summary>
    public ObjectNames All { get; } = new();

    /// <summary>Allocates.</summary>
    public static NameList Of(ObjectNames names)
    {
        var list = new NameList();
        Copy(names, list.All);
        return list;
    }

    public static NameList Read(SavedState state, int count)
    {
        var list = new NameList();
        for (int index = 0; index < count; index++) list.All.Set(index, state.Text(Key(index)));
        return list;
    }

    public static void Copy(ObjectNames source, ObjectNames destination)
    {
        for (int index = 0; index < Format.MaxObjects; index++) destination.Set(index, source.Utf8(index));
    }

    public NameList With(int index, ReadOnlySpan<byte> utf8)
    {
        NameList list = Of(All);
        list.All.Set(index, utf8);
        return list;
    }

    public bool Matches(ObjectNames names)
    {
        for (int index = 0; index < Format.MaxObjects; index++)
            if (!names.Utf8(index).SequenceEqual(All.Utf8(index))) return false;
        return true;
    }

    public void ShowIn(PluginLink link)
    {
        for (int index = 0; index < Format.MaxObjects; index++) link.SetName(index, All.Utf8(index));
    }

    public void Save(SavedState state, int count)
    {
        for (int index = 0; index < count; index++) state.Set(Key(index), Encoding.UTF8.GetString(All.Utf8(index)));
    }

    private static string Key(int index) => $"name.{index + 1}";
}
