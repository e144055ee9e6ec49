using System.Buffers.Binary;
using System.Text;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Notes;

/// <summary>Notes as bytes: a run of fields, each a kind, a length of two bytes and a body.</summary>
internal static class NotesSyntax
{
    public const double StepsPerDb = 10, StepsPerSide = 100;

    private const byte NoExport = 1, Terms = 2, Colours = 3, OnePreset = 4;
    private const int HeadBytes = 3, ColourBytes = 4, MoveBytes = 3;

    // An object's entry in a preset starts with a byte of these. A gain and a pan follow if it is moved.
    private const int IndexBits = 0x1F, Muted = 0x20, Soloed = 0x40, Moved = 0x80;

    public static byte[] Write(ArtistNotes notes) =>
    [
        .. notes.AsksNotToExport ? Field(NoExport, []) : [],
        .. notes.Terms.Length > 0 ? Field(Terms, Encoding.UTF8.GetBytes(notes.Terms)) : [],
        .. notes.Colours.Count > 0 ? Field(Colours, [.. notes.Colours.SelectMany(BytesOf)]) : [],
        .. notes.Presets.SelectMany(preset => Field(OnePreset, BytesOf(preset))),
    ];

    public static ArtistNotes Read(ReadOnlySpan<byte> bytes)
    {
        (List<Preset> presets, Dictionary<int, Colour> colours) = ([], []);
        (string terms, bool asksNotToExport) = ("", false);
        while (bytes.Length >= HeadBytes
            && HeadBytes + BinaryPrimitives.ReadUInt16LittleEndian(bytes[1..]) is int end && end <= bytes.Length)
        {
            ReadOnlySpan<byte> body = bytes[HeadBytes..end];
            switch (bytes[0])
            {
                case NoExport:
                    asksNotToExport = true;
                    break;
                case Terms:
                    terms = PlainText.Of(body, ArtistNotes.MaxTermsBytes);
                    break;
                case Colours:
                    ReadColours(body, colours);
                    break;
                case OnePreset when ReadPreset(body) is { } preset:
                    presets.Add(preset);
                    break;
            }
            bytes = bytes[end..];
        }
        return new ArtistNotes(
            presets.DistinctBy(preset => preset.Title, StringComparer.OrdinalIgnoreCase).Take(ArtistNotes.MaxPresets),
            colours, terms, asksNotToExport);
    }

    private static byte[] Field(byte kind, byte[] body) => [kind, (byte)body.Length, (byte)(body.Length >> 8), .. body];

    private static byte[] BytesOf(KeyValuePair<int, Colour> entry) =>
        [(byte)entry.Key, entry.Value.Red, entry.Value.Green, entry.Value.Blue];

    private static void ReadColours(ReadOnlySpan<byte> body, Dictionary<int, Colour> colours)
    {
        for (; body.Length >= ColourBytes; body = body[ColourBytes..])
        {
            if (body[0] < MaxObjects)
                colours[body[0]] = new Colour(body[1], body[2], body[3]);
        }
    }

    private static byte[] BytesOf(Preset preset)
    {
        byte[] title = Encoding.UTF8.GetBytes(preset.Title);
        return [(byte)title.Length, .. title, .. preset.Settings.SelectMany(BytesOf)];
    }

    private static byte[] BytesOf(ObjectSetting setting, int index)
    {
        int head = index | (setting.IsMuted ? Muted : 0) | (setting.IsSoloed ? Soloed : 0);
        int gain = (int)Math.Round(setting.GainDb * StepsPerDb), pan = (int)Math.Round(setting.Pan * StepsPerSide);
        return gain != 0 || pan != 0 ? [(byte)(head | Moved), (byte)gain, (byte)(gain >> 8), (byte)pan]
            : head != index ? [(byte)head]
            : [];
    }

    private static Preset? ReadPreset(ReadOnlySpan<byte> body)
    {
        if (body.IsEmpty || 1 + body[0] > body.Length)
            return null;
        string title = PlainText.Of(body.Slice(1, body[0]), Preset.MaxTitleBytes);
        var settings = new ObjectSetting[MaxObjects];
        for (ReadOnlySpan<byte> rest = body[(1 + body[0])..]; !rest.IsEmpty;)
        {
            int head = rest[0], end = (head & Moved) != 0 ? 1 + MoveBytes : 1;
            if (end > rest.Length)
                return null;
            ObjectSetting move = end > 1 ? ReadMove(rest[1..]) : default;
            if ((head & IndexBits) is int index and < MaxObjects)
                settings[index] = move with { IsMuted = (head & Muted) != 0, IsSoloed = (head & Soloed) != 0 };
            rest = rest[end..];
        }
        return title.Length > 0 ? new Preset(title, settings) : null;
    }

    private static ObjectSetting ReadMove(ReadOnlySpan<byte> bytes) => new(
        GainDb: Math.Min(BinaryPrimitives.ReadInt16LittleEndian(bytes) / StepsPerDb, Remixer.MaxGainDb),
        Pan: Math.Clamp((sbyte)bytes[2] / StepsPerSide, -1, 1));
}
