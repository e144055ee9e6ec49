using Ussr.Dsp;
using Ussr.Link;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Sends;

namespace Ussr.Plugin.Effects;

/// <summary>
/// An encoder's notes: what the user has chosen, which the project keeps, with its tracks' colours for the stems that
/// have been given none. Only <see cref="Sent"/> is for the audio thread.
/// </summary>
internal sealed class NotesKeeper(PluginLink link, Seating seating)
{
    private const string Key = "notes";

    private readonly Lock _gate = new();
    private readonly Colour?[] _trackColours = new Colour?[Format.MaxStems];
    private volatile ArtistNotes _chosen = ArtistNotes.None, _sent = ArtistNotes.None;

    public ArtistNotes Sent => _sent;

    /// <exception cref="InvalidDataException">The state's notes are not base64.</exception>
    public static ArtistNotes Read(SavedState state)
    {
        byte[] bytes = new byte[ArtistNotes.MaxBytes];
        return Convert.TryFromBase64String(state.Text(Key), bytes, out int length)
            ? ArtistNotes.FromBytes(bytes.AsSpan(0, length))
            : throw new InvalidDataException($"{Key} is not base64 of up to {ArtistNotes.MaxBytes} bytes");
    }

    public void Save(SavedState state)
    {
        if (!_chosen.Bytes.IsEmpty) state.Set(Key, Convert.ToBase64String(_chosen.Bytes));
    }

    public void Choose(ArtistNotes notes)
    {
        lock (_gate)
        {
            _chosen = notes;
            link.SetChosenNotes(notes.Bytes);
            Combine();
        }
    }

    /// <summary>It allocates only when a colour has changed.</summary>
    public void FollowTracks()
    {
        lock (_gate)
        {
            bool hasChanged = false;
            for (int stem = 0; stem < Format.MaxStems; stem++)
            {
                Colour? colour = seating[stem]?.Sender.Colour;
                hasChanged |= colour != _trackColours[stem];
                _trackColours[stem] = colour;
            }
            if (hasChanged) Combine();
        }
    }

    private void Combine()
    {
        var colours = _chosen.Colours.ToDictionary();
        for (int stem = 0; stem < Format.MaxStems; stem++)
            if (_trackColours[stem] is { } colour) colours.TryAdd(stem, colour);
        _sent = new ArtistNotes(_chosen.Presets, colours, _chosen.Terms, _chosen.AsksNotToExport);
        link.SetNotes(_sent.Bytes);
    }
}
