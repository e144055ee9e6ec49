using Ussr.Files.Output;

namespace Ussr.Files.Stems;

/// <summary>
/// Takes a file of more than two channels apart into temporary stems. Read in place, it would be decoded once for
/// each stem on every pass.
/// </summary>
internal sealed class MultichannelFile(FoundFile file, StemRequest request, ScratchSpace scratch, List<Remark> remarks)
{
    private const int BlockSamples = 4096;

    public List<Stem> Split(AudioReader reader)
    {
        int channels = reader.Format.Channels;
        IReadOnlyList<ChannelPick> picks = request.Channels?.Invoke(channels) ?? Guess(reader);
        int[] taken = [.. picks.SelectMany(pick => pick.Channels)];
        if (taken.Max() >= channels)
            throw new InputException($"{file.Label}: it has {channels} channels, and so no channel {taken.Max() + 1}.");
        if (Enumerable.Range(0, channels).Except(taken).Select(channel => channel + 1).ToArray() is [_, ..] unused)
            remarks.Add(new Remark($"{file.Label}: of its channels, these are left out: {string.Join(", ", unused)}."));

        Recording whole = Recording.Of(file.Input(), reader) with { Origin = file };
        (string[] paths, long length) = Unpack(reader, picks);
        if (reader.Warning is { } flaw)
            remarks.Add(new Remark(flaw));
        return [.. picks.Zip(paths, (pick, path) => new Stem(pick.Name ?? $"{file.BareName} {Numbers(pick)}",
        [
            whole with
            {
                Input = new AudioInput(path, $"{file.Label} ({Numbers(pick)})"),
                Format = FormatOf(pick, reader),
                Length = length,
            },
        ]))];
    }

    private static string Numbers(ChannelPick pick) => string.Join(
        pick.Right == pick.Left + 1 ? '-' : '+', pick.Channels.Select(channel => channel + 1));

    private static AudioFormat FormatOf(ChannelPick pick, AudioReader reader) =>
        new(reader.Format.SampleRate, pick.Channels.Length, 32, IsFloat: true);

    /// <summary>Where WAV's channels lie in an Ogg file whose encoder took them for surround and moved them.</summary>
    private static int[] OggOrder(int channels) => channels switch
    {
        6 => [0, 2, 1, 5, 3, 4],
        7 => [0, 2, 1, 6, 5, 3, 4],
        _ => [0, 2, 1, 7, 5, 6, 3, 4],
    };

    private IReadOnlyList<ChannelPick> Guess(AudioReader reader)
    {
        int channels = reader.Format.Channels;
        IReadOnlyList<ChannelPick> picks = ChannelPick.Pairs(channels);
        string doubt = "";
        if (reader.Speakers is { } speakers && !FileKinds.IsMogg(file.Name))
        {
            ChannelSurvey? survey = speakers.Lfe is null ? null : new(file.Input(), request.Cancellation);
            if (survey is null || speakers.Lfe is not { } lfe || survey.IsSubwoofer(lfe))
            {
                throw new InputException($"{file.Label}: its {channels} channels are {speakers.Name} surround.")
                {
                    Trouble = Trouble.Surround,
                };
            }
            if (reader.IsOgg)
                picks = new[] { picks, ChannelPick.InPairs(OggOrder(channels)) }.MaxBy(survey.Likeness) ?? picks;
            doubt = $" Its header says {speakers.Name} surround, but it does not sound like that.";
        }
        remarks.Add(new Remark(
            $"{file.Label}: its {channels} channels are taken in pairs, as {picks.Count} stems.{doubt}",
            Trouble.ChannelsGuessed));
        return picks;
    }

    private (string[] Paths, long Length) Unpack(AudioReader reader, IReadOnlyList<ChannelPick> picks)
    {
        List<FileStream> files = [];
        try
        {
            files.AddRange(picks.Select(_ => scratch.NewFile()));
            AudioWriter[] writers =
                [.. picks.Zip(files, (pick, stream) => AudioWriter.Wav(stream, FormatOf(pick, reader)))];
            int channels = reader.Format.Channels;
            double[] all = new double[BlockSamples * channels], left = new double[BlockSamples];
            double[] right = new double[BlockSamples];
            while (reader.ReadInterleaved(all) is > 0 and int count)
            {
                request.Cancellation.ThrowIfCancellationRequested();
                foreach ((ChannelPick pick, AudioWriter writer) in picks.Zip(writers))
                {
                    for (int n = 0; n < count; n++)
                    {
                        left[n] = all[n * channels + pick.Left];
                        right[n] = all[n * channels + (pick.Right ?? pick.Left)];
                    }
                    writer.Write(left.AsSpan(0, count), right);
                }
            }
            Array.ForEach(writers, writer => writer.Finish());
            return ([.. files.Select(stream => stream.Name)], writers[0].Length);
        }
        finally
        {
            files.ForEach(stream => stream.Dispose());
        }
    }
}
