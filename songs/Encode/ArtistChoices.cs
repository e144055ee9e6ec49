using Ussr.Dsp;
using Ussr.Files.Stems;
using Ussr.Songs.Decode;
using Ussr.Songs.Stems;

namespace Ussr.Songs.Encode;

/// <summary>Turns what an artist has asked for by the objects' names into what the encoder takes.</summary>
internal sealed class ArtistChoices(StemSet set, Work work)
{
    private readonly NamedObject[] _stems = ObjectChoice.Of(set);

    private NamedObject[] WithRest => [.. _stems, new NamedObject(Format.RestIndex, Section.RestName)];

    public ArtistNotes Notes(Song song)
    {
        Dictionary<int, Colour> colours = [];
        foreach ((int index, Stem stem) in set.Stems.Index())
        {
            if (stem.Members.Prepend(stem).FirstOrDefault(part => part.Colour is not null)?.Colour is { } own)
                colours[index] = own;
        }
        foreach (ObjectColour given in song.Colours)
            colours[Index(given.Name, WithRest)] = given.Colour;
        return WrongOption.Checked(() => new ArtistNotes(
            [.. song.Presets.Select(text => Preset.Parse(text, name => [Index(name, WithRest)]))], colours, song.Terms,
            song.AsksNotToExport));
    }

    public QualityTarget Quality(ReleaseOptions options) => WrongOption.Checked(() => options.Qualities.Aggregate(
        new QualityTarget { AllDb = options.QualityDb },
        (target, own) => target.WithStem(Index(own.Name, _stems), own.Value)));

    private int Index(string name, NamedObject[] among) => ObjectChoice.Require(name, among, work)[0].Index;
}
