using System.Collections.ObjectModel;
using CommunityToolkit.Mvvm.ComponentModel;

namespace Ussr.Studio.Shell;

/// <summary>
/// Shows whatever now stands at one place of the project. It keeps nothing of that itself, so an undo needs no more
/// than a refresh, and the keyboard's focus stays where it was.
/// </summary>
internal abstract class Row : ObservableObject
{
    /// <summary>Brings a list to a length, and refreshes the rows that stay.</summary>
    public static void Fill<T>(ObservableCollection<T> rows, int count, Func<int, T> make) where T : Row
    {
        while (rows.Count > count) rows.RemoveAt(rows.Count - 1);
        foreach (T row in rows) row.Refresh();
        while (rows.Count < count) rows.Add(make(rows.Count));
    }

    public virtual void Refresh() => OnPropertyChanged(string.Empty);
}
