using Ussr.Dsp;
using Ussr.Files.Output;
using Ussr.Files.Stems;
using Ussr.Songs.Encode;

namespace Ussr.Songs.Stems;

/// <summary>Finds a song's stems, places them and pans them. The song has yet to be surveyed.</summary>
internal static class SongFiles
{
    /// <param name="song">As it was given.</param>
    /// <param name="scratch">Takes what has to be unpacked, and must outlive the result.</param>
    /// <param name="work">The call that it is for.</param>
    /// <param name="takesMaster">If not, the mix is the stems' sum even where their file holds a master.</param>
    public static SongPlan Gather(Song song, ScratchSpace scratch, Work work, bool takesMaster = true)
    {
        StemSet set = Find(song, scratch, work.Cancellation);
        if (set.Stems.Count > Format.MaxStems)
            throw GroupProposal.For(set, takesMaster);
        work.Warn(set.Remarks);

        // With a master the stems are left where they are, since its audio decides where they belong.
        if (set.Master is null || !takesMaster)
            set = Placed(set with { Master = null }, song.FollowsTimeStamps, work);
        set = song.Pans.Aggregate(set, (stems, pan) => Panned(stems, pan, work));
        return set.Master is null && song.OffsetSamples is not null
            ? throw WrongOption.Needs(nameof(song.OffsetSamples), nameof(song.Master))
            : new SongPlan(set, work) { TrustsStamps = song.FollowsTimeStamps, KnownOffset = song.OffsetSamples };
    }

    /// <summary>The first step alone. There may be more stems than fit.</summary>
    public static StemSet Find(Song song, ScratchSpace scratch, CancellationToken cancellation)
    {
        WrongOption.Check(song.Stems.Count > 0, nameof(song.Stems), "one path or more", "none");
        WrongOption.CheckPans(song.Pans);
        var request = new StemRequest(song.Stems)
        {
            Master = song.Master,
            Groups = song.Groups,
            LeftOut = song.LeftOut,
            TakesSubfolders = song.TakesSubfolders,
            Channels = song.Channels,
            // Whoever pans one half of a pair by its name wants the halves apart.
            Unpaired = [.. song.Pans.Select(pan => pan.Name)],
            Cancellation = cancellation,
        };
        return StemSet.Gather(request, scratch);
    }

    private static StemSet Placed(StemSet set, bool followsStamps, Work work)
    {
        if (!followsStamps)
        {
            work.Warn(TimeStamps.Difference(set));
            return set;
        }
        if (TimeStamps.Fault(set) is { } fault)
            throw fault;
        Recording[] unstamped = [.. set.Recordings.Where(recording => recording.Stamp is null)];
        work.Warn(unstamped.Length == set.Recordings.Count()
            ? ["no stem has a time stamp, so all start together."]
            : unstamped.Select(recording => $"{recording.Input}: it has no time stamp, so it starts with the song."));
        return TimeStamps.Follow(set);
    }

    /// <summary>Gives a pan to the object that it names, or else to a stem inside a group.</summary>
    private static StemSet Panned(StemSet set, ObjectValue pan, Work work)
    {
        NamedObject[] objects = ObjectChoice.Of(set);
        Stem[] members = [.. set.Stems.SelectMany(stem => stem.Members)];
        NamedObject[] inGroups = ObjectChoice.Find(pan.Name, objects).Length > 0 || pan.Name.All(char.IsAsciiDigit)
            ? []
            : ObjectChoice.Find(pan.Name, members.Select(member => new NamedObject(0, member.Name)));
        Stem chosen = inGroups is [NamedObject found, ..]
            ? members.First(member => member.Name == found.Name)
            : set.Stems[ObjectChoice.Require(pan.Name, objects, work)[0].Index];

        Stem Moved(Stem stem) => ReferenceEquals(stem, chosen)
            ? stem with { Pan = pan.Value }
            : stem with { Members = [.. stem.Members.Select(Moved)] };
        return set with { Stems = [.. set.Stems.Select(Moved)] };
    }
}
