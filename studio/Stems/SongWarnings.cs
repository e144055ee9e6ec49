using Ussr.Dsp;
using Ussr.Files;
using Ussr.Studio.Shell;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Stems;

/// <summary>Puts each of a song's warnings beside what it concerns, with a button where one edit is the cure.</summary>
/// <param name="editor">Makes those edits.</param>
/// <param name="song">The song.</param>
/// <param name="released">What the checks of its releases have found of single objects.</param>
internal sealed class SongWarnings(SongEditor editor, Findings song, IEnumerable<Remark> released)
{
    private readonly Remark[] _all =
        [.. (song.Contents?.Remarks ?? []).Concat(song.Fit?.Warnings ?? []).Concat(released)
            .DistinctBy(one => one.Text)];

    public IEnumerable<Warning> OfSong =>
    [
        .. song.Missing.Select(path => new Warning(Tone.Fault, $"{path} is missing.", "Has it been moved?")
        {
            Remedy = new Choice("Find it…", () => editor.Find(path)),
        }),
        .. song.Failure is { } failure ? [Shown(Warning.AsRemark(failure), Tone.Fault)] : Array.Empty<Warning>(),
        .. Proposal(),
        .. _all.Where(one => !IsOfMaster(one) && !song.Objects.Index().Any(stem => Concerns(one, stem.Index)))
            .Select(one => Shown(one)),
    ];

    public IEnumerable<Warning> OfMaster => _all.Where(IsOfMaster).Select(one => Shown(one));

    public IEnumerable<Warning> Of(int index) => _all.Where(one => Concerns(one, index)).Select(one =>
        one.Trouble == Trouble.MixAmongStems
            ? Shown(one) with { Remedy = ObjectRow.AsMaster(editor, song.Objects[index]) }
            : Shown(one));

    private static bool IsOfFile(Remark remark, string? label) =>
        remark.Text.StartsWith($"{label}:", StringComparison.Ordinal);

    private bool IsOfMaster(Remark remark) => remark.Objects.Count == 0 && IsOfFile(remark, song.Contents?.Master);

    private bool Concerns(Remark remark, int index) =>
        remark.Objects.Intersect([song.Objects[index].Name, song.Fit?.Names[index]]).Any()
        || song.Objects[index].AllRecordings.Any(recording => IsOfFile(remark, recording.Input.Label));

    private Warning Shown(Remark remark, Tone tone = Tone.Caution) =>
        Warning.Of(remark, tone).Within(song.Draft.Paths) with { Remedy = RemedyFor(remark) };

    private Choice? RemedyFor(Remark remark) => remark.Trouble switch
    {
        Trouble.Subfolder => new("Take subfolders in", () => editor.Edit(draft => draft.TakeSubfolders())),
        Trouble.StampsDiffer => new("Follow the stamps", () => editor.Edit(draft => draft.FollowTimeStamps(true))),
        Trouble.StampsApart => new("Start all together", () => editor.Edit(draft => draft.FollowTimeStamps(false))),
        Trouble.Surround => new("Take them as stems", () => editor.Edit(draft => draft.SetChannels("pairs"))),
        Trouble.EmptyGroup => new("Undo all groups", () => editor.Edit(draft => draft.ForgetGroups())),
        Trouble.StemsNotFound => new("Choose another master…", editor.ChooseMaster),
        Trouble.RivalOffset when remark.Values is [_, string other] && int.TryParse(other, out int offset) =>
            new("Take the other place", () => editor.Edit(draft => draft.SetOffset(offset))),
        _ => null,
    };

    private Warning[] Proposal()
    {
        if (song.Excess is not { } excess) return [];
        string text = $"There are {song.Objects.Count} stems, and a song can carry {Format.MaxStems}.";
        string[] steps =
        [
            .. excess.Groups.Select(group => group.Name).Distinct(),
            .. excess.Master is { } master ? [$"{Path.GetFileName(master)} as the master"] : Array.Empty<string>(),
        ];
        return steps is []
            ? [new Warning(Tone.Fault, text, "Group some, or leave some out.")]
            : [new Warning(
                Tone.Fault, text, $"Going by their names, these groups would do: {string.Join(", ", steps)}.")
            {
                Remedy = new Choice("Group them so", () => editor.EditObjects(objects => objects.Take(excess))),
            }];
    }
}
