using Ussr.Dsp;
using Ussr.Files.Containers.Mp4;
using Ussr.Files.Output;

namespace Ussr.Files.Stems;

/// <summary>The steps from paths to a song's stems: find, open, pair, group, name and choose a rate.</summary>
internal sealed class Gathering(StemRequest request, ScratchSpace scratch)
{
    private readonly List<Remark> _remarks = [];
    private AudioInput? _ownMaster;
    private bool _metChannels;

    public StemSet Run()
    {
        using var paths = new StemPaths(scratch, request.Cancellation);
        FoundFile? masterFile = request.Master is null ? null : paths.File(request.Master);
        var search = new FileSearch(request, paths, masterFile, _remarks);
        List<FoundFile> files = search.Run();
        RequireRoom([.. files.Append(masterFile).OfType<FoundFile>().DistinctBy(file => file.Identity)]);
        List<Stem> stems = [.. files.SelectMany(Open)];
        var parts = new StemParts(SplitStereo.Join(stems, request.Unpaired, _remarks), search.FilesOfGroups)
        {
            BroughtByGroups = [.. search.BroughtByGroups.Select(file => file.Label)],
        };
        List<Remark> ofNames = [];
        IReadOnlyList<Stem> named = parts.Arrange(request.Groups, request.LeftOut, ofNames);
        AudioInput? master = masterFile?.Input() ?? OwnMaster(files);
        int sampleRate = SampleRates.Choose([.. named.SelectMany(stem => stem.AllRecordings)], master, _remarks);
        if (request.Channels is not null && !_metChannels)
            _remarks.Add(new Remark("no file has more than two channels, so none is taken apart."));
        return new StemSet(named, sampleRate)
        {
            Parts = parts,
            Master = master,
            Remarks = [.. _remarks.Concat(ofNames).Distinct()],
            Paths = [.. files.Append(masterFile).OfType<FoundFile>().Select(file => file.DiskPath)],
            Title = SafeNames.Printable(
                files is [FoundFile only] && named.Count > 1 ? only.BareName : files[0].FolderName ?? "stems"),
        };
    }

    private static Mp4Tracks? TracksOf(AudioInput input) => ReadFailure.Explained(input.Label, () =>
    {
        using FileStream stream = File.OpenRead(input.Path);
        return Mp4Tracks.Read(stream);
    });

    private static AudioReader OpenWhole(AudioInput input)
    {
        try
        {
            return AudioReader.OpenAnyChannels(input);
        }
        catch (InputException error) when (error.Trouble == Trouble.NoFfmpeg && TracksOf(input) is { Count: > 1 })
        {
            throw new InputException($"{input}: it has several audio tracks, which only ffmpeg reads.")
            {
                Trouble = Trouble.NoFfmpegForTracks,
            };
        }
    }

    private static bool HasSecondTrack(AudioInput input)
    {
        try
        {
            AudioReader.OpenAnyChannels(input with { Track = 1 }).Dispose();
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private void RequireRoom(FoundFile[] files) => scratch.RequireRoom(
        files.OrderBy(file => file.UnpackedBytes).Last().DiskPath, files.Sum(file => file.UnpackedBytes));

    private List<Stem> Open(FoundFile file)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        AudioInput input = file.Input();
        using AudioReader reader = OpenWhole(input);
        Mp4Tracks? tracks = TracksOf(input);
        if (tracks is { Count: > 1 } && (tracks.Stems is not null || FileKinds.IsStemFile(file.Name)))
            return OpenStemFile(file, input, tracks);
        if (tracks is { Count: > 1 } || (FileKinds.IsMatroska(file.Name) && HasSecondTrack(input)))
            _remarks.Add(new Remark($"{input}: it has several audio tracks, and only one is read.", Trouble.Tracks));
        if (reader.Format.Channels <= 2)
            return [new Stem(file.BareName, [Recording.Of(input, reader) with { Origin = file }])];
        _metChannels = true;
        return new MultichannelFile(file, request, scratch, _remarks).Split(reader);
    }

    /// <summary>Native Instruments' format has the master in its first track, and a stem in each other one.</summary>
    private List<Stem> OpenStemFile(FoundFile file, AudioInput input, Mp4Tracks tracks)
    {
        if (tracks.Count > 1 + Format.MaxStems)
            throw new InputException($"{input}: it has {tracks.Count} audio tracks, too many for a stem file.");
        _ownMaster = input with { Track = 0 };
        Stem Track(int track)
        {
            (string? stated, string? colour) = tracks.Stems?.ElementAtOrDefault(track - 1) ?? default;
            string name = string.IsNullOrWhiteSpace(stated) ? $"stem {track}" : stated.Trim();
            var part = new AudioInput(input.Path, $"{input} ({name})", track);
            using var reader = AudioReader.Open(part);
            return new Stem(name, [Recording.Of(part, reader) with { Origin = file }])
            {
                Colour = Colour.TryParse(colour, out Colour own) ? own : null,
            };
        }

        return [.. Enumerable.Range(1, tracks.Count - 1).Select(Track)];
    }

    private AudioInput? OwnMaster(List<FoundFile> files)
    {
        if (_ownMaster is null || files.Count == 1)
            return _ownMaster;
        _remarks.Add(new Remark($"{_ownMaster}: its master lacks the other files, so the mix is the stems' sum."));
        return null;
    }
}
