using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Codecs;
using Ussr.Songs.Streaming;

namespace Ussr.Songs.Encode;

/// <summary>The kind of file that a song is released as, from options that do not contradict each other.</summary>
/// <param name="Path">The file.</param>
/// <param name="Options">As they were given.</param>
/// <param name="Codec">Its lossy coder, if it has one.</param>
internal sealed record ReleaseKind(string Path, ReleaseOptions Options, LossyCodec? Codec)
{
    private const string Bits = nameof(ReleaseOptions.Bits), AudioRate = nameof(ReleaseOptions.AudioKbps);
    private const string DataRate = nameof(ReleaseOptions.KbpsPerObject);

    /// <summary>Whether the data goes into the file beside the audio, and not into a watermark.</summary>
    public bool Embeds => Options.Embeds || Codec is not null;

    public int? AudioKbps => Options.AudioKbps ?? Codec?.UsualKbps;

    public Delivery Delivery =>
        Options.NoWatermark || Embeds ? Delivery.SidecarOnly : Options.Bits == 16 ? Delivery.Bits16 : Delivery.Bits24;

    public static ReleaseKind Of(string path, ReleaseOptions options)
    {
        var kind = new ReleaseKind(path, options, LossyCodec.For(path));
        kind.CheckAudio();
        kind.CheckData();
        kind.CheckDelivery();
        return kind;
    }

    public int SampleRateFor(int songRate) => Options.SampleRate ?? Codec?.SampleRateFor(songRate) ?? songRate;

    public EncoderSettings SettingsFor(SongPlan song) => new()
    {
        MixSource = song.Master is null ? MixSource.SumOfStems : MixSource.MainInput,
        Delivery = Delivery,
        Subdivision = Options.BandsPerErb,
        Residual = !Options.NoResidual,
        AlignStems = false,
        Quality = song.Quality,
        Notes = song.Notes,
        SidecarKbpsPerObject = Options.KbpsPerObject ?? new EncoderSettings().SidecarKbpsPerObject,
    };

    /// <summary>
    /// Audio that gets no watermark keeps the master's depth where another would change it or waste room.
    /// </summary>
    public int BitsFor(AudioFormat? master) => Options.Bits ?? master switch
    {
        _ when Codec is not null || Delivery != Delivery.SidecarOnly => 24,
        { IsFloat: true } when !OutputFormat.IsFlac(Path) => 32,
        { IsFloat: false, Bits: 16 } when Embeds => 16,
        _ => 24,
    };

    private static string InWords(IReadOnlyList<int> rates) => rates.Count == rates[^1] - rates[0] + 1
        ? $"a rate from {rates[0]} to {rates[^1]}"
        : $"one of {string.Join(", ", rates)}";

    private void CheckAudio()
    {
        WrongOption.Check(Options.Bits is null or 24 or 16, Bits, "24 or 16", Options.Bits);
        if (Codec is null)
        {
            OutputFormat.Check(Path, nameof(Song.Release), kinds: ".wav, .flac, .m4a, .mp3 and .opus");
            if (AudioKbps is not null)
                throw WrongOption.Of($"{AudioRate} needs an output that is .m4a, .mp3 or .opus.", AudioRate);
            return;
        }
        if (Options.Bits is not null)
            throw WrongOption.Of($"{Codec.Name} has no depth, so leave out {Bits}.", Bits);
        IReadOnlyList<int> rates = Codec.AllowedKbps;
        WrongOption.Check(rates.Contains(AudioKbps ?? 0), AudioRate, $"{InWords(rates)} for {Codec.Name}", AudioKbps);
        Codec.RequireCoder(Path);
    }

    private void CheckData()
    {
        (double? kbps, int bands) = (Options.KbpsPerObject, Options.BandsPerErb);
        if (!Embeds && Options.SidecarPath is null && (Options.NoWatermark || kbps is not null))
        {
            throw WrongOption.Needs(
                Options.NoWatermark ? nameof(Options.NoWatermark) : DataRate, nameof(Options.SidecarPath));
        }
        WrongOption.Check(kbps is null or (>= 4 and <= 256), DataRate, "a rate from 4 to 256", kbps);
        WrongOption.Check(bands is >= 1 and <= Format.MaxSubdivision, nameof(Options.BandsPerErb), "1 to 5", bands);
        const string Quality = nameof(Options.QualityDb), NoResidual = nameof(Options.NoResidual);
        if (Options.NoResidual && (Options.QualityDb is not null || Options.Qualities.Count > 0))
            throw WrongOption.Of($"{Quality} is met by the residual, so leave out {NoResidual}.", Quality, NoResidual);
    }

    private void CheckDelivery()
    {
        const string Rate = nameof(Options.SampleRate), Report = nameof(Options.ReportPath);
        if (Options.SampleRate is { } rate)
        {
            WrongOption.Check(
                Codec?.SampleRates.Contains(rate) ?? Format.Supports(rate), Rate,
                Codec is null
                    ? $"a rate from {Format.MinSampleRate} to {Format.MaxSampleRate} Hz"
                    : $"{string.Join(" or ", Codec.SampleRates)} Hz for {Codec.Name}",
                rate);
        }
        double? ceiling = Options.CeilingDbtp;
        WrongOption.Check(ceiling is null or (>= -20 and <= 0), nameof(Options.CeilingDbtp), "-20 to 0 dBTP", ceiling);
        if (Options is { NoCheck: true, ReportPath: not null })
        {
            const string NoCheck = nameof(Options.NoCheck);
            throw WrongOption.Of($"{Report} shows what the check finds, so leave out {NoCheck}.", Report, NoCheck);
        }
    }
}
