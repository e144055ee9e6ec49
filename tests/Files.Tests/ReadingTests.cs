using Ussr.Files.Containers.Pcm;

namespace Ussr.Files.Tests;

public sealed class ReadingTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly AudioClip _clip = Samples.Varied(30_001, bits: 16);

    public ReadingTests() => _clip.Write(Wav, bits: 16);

    private string Wav => _scratch["clip.wav"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.wav", "pcm_s24le")]
    [InlineData("a.wav", "pcm_s32le")]
    [InlineData("a.wav", "pcm_f64le")]
    [InlineData("a.aiff", "pcm_s24be")]
    [InlineData("a.aiff", "pcm_f32be")]
    [InlineData("a.flac", "flac")]
    [InlineData("-a: b.m4a", "alac")]
    [InlineData("a.wv", "wavpack")]
    public void Lossless_conversions_read_back_exactly(string name, string codec)
    {
        Samples.Ffmpeg("-i", Wav, "-c:a", codec, _scratch[name]).Succeeded();
        Samples.AssertSame(_clip, AudioClip.Read(_scratch[name]));
    }

    [Theory]
    [InlineData(16, "-0")]
    [InlineData(24, "-8")]
    [InlineData(24, "--max-lpc-order=32")]
    [InlineData(24, "--blocksize=65535")]
    [InlineData(32, "-5")]
    public void Flac_from_the_reference_encoder_reads_exactly(int bits, string option)
    {
        AudioClip clip = Samples.Varied(140_000, bits);
        using (FileStream file = File.Create(Wav))
        {
            var writer = AudioWriter.Wav(file, new AudioFormat(clip.SampleRate, 2, bits));
            writer.Write(clip.Left, clip.Right);
            writer.Finish();
        }
        Samples.Flac("--lax", "--channel-map=none", option, Wav).Succeeded();
        Samples.AssertSame(clip, AudioClip.Read(_scratch["clip.flac"]));
    }

    [Fact]
    public void Vectors_decode_every_layout_as_the_plain_loop_does()
    {
        byte[] bytes = new byte[24 * 11];
        new Random(1).NextBytes(bytes);
        IEnumerable<PcmLayout> layouts =
            from channels in Enumerable.Range(1, 2)
            from size in Enumerable.Range(1, 4)
            from coding in Enum.GetValues<PcmCoding>()
            from bigEndian in (bool[])[false, true]
            select new PcmLayout(channels, size, coding, bigEndian);
        Assert.All(layouts.Where(layout => layout.IsSupported), layout =>
        {
            int count = bytes.Length / layout.FrameBytes;
            var clip = new AudioClip(1, new double[count], new double[count]);
            layout.Decode(bytes, clip.Left, clip.Right);
            Assert.Equal(
                bytes.Chunk(layout.SampleBytes).Select(sample => layout.DecodeOne(sample)),
                Samples.Interleaved(clip, layout.Channels));
        });
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(uint.MaxValue)]
    public void A_recording_whose_length_was_never_filled_in_is_read_to_its_end(uint size)
    {
        byte[] file = File.ReadAllBytes(Wav);
        BitConverter.GetBytes(size).CopyTo(file, file.AsSpan().IndexOf("data"u8) + 4);
        File.WriteAllBytes(Wav, file);
        Samples.AssertSame(_clip, AudioClip.Read(Wav));
    }

    [Fact]
    public void A_cut_wav_gives_what_is_there_and_a_warning()
    {
        File.WriteAllBytes(Wav, File.ReadAllBytes(Wav)[..^4001]);
        using var reader = AudioReader.Open(Wav);
        Assert.Contains("cut short, at 29000 of its 30001", reader.Warning);
        Assert.Equal(_clip.Left[..29_000], AudioClip.Read(Wav).Left);
    }

    [Fact]
    public void Flac_between_id3_tags_is_read()
    {
        byte[] flac = Flac();
        File.WriteAllBytes(Wav, [.. "ID3\u0004\0\0\0\0\0\u0002\0\0"u8, .. flac, .. "TAG"u8, .. new byte[125]]);
        Samples.AssertSame(_clip, AudioClip.Read(Wav));
    }

    [Fact]
    public void Damaged_flac_is_refused_with_the_time_and_never_misread()
    {
        byte[] flac = Flac();
        int[] frames = [.. Enumerable.Range(0, flac.Length - 4).Where(i => flac.AsSpan(i) is [0xFF, 0xF8, 0xC9, ..])];
        void Refused(byte[] damaged, string cause)
        {
            File.WriteAllBytes(Wav, damaged);
            Assert.Matches($@"near 0:00\.\d\d: .*{cause}", Refusal(Wav));
        }

        Refused([.. flac[..(frames[2] - 9)], (byte)(flac[frames[2] - 9] ^ 1), .. flac[(frames[2] - 8)..]], "check sum");
        Refused(flac[..^100], "cut short");
        Refused(flac[..frames[3]], "cut short");
        Refused([.. flac[..frames[1]], .. flac[frames[2]..]], "missing");
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e30)]
    public void A_sample_that_is_no_sound_is_refused_with_its_time(double sample)
    {
        _clip.Right[22_050] = sample;
        _clip.Write(Wav);
        Assert.Contains("at 0:00.50", Refusal(Wav));
    }

    [Theory]
    [InlineData(null, "no such file")]
    [InlineData("", "empty")]
    [InlineData("RIFF", "cut short")]
    [InlineData("These are lyrics.", "not WAV, AIFF or FLAC")]
    public void What_is_not_audio_is_named_with_the_cause(string? content, string cause)
    {
        if (content is not null)
            File.WriteAllText(_scratch["x.wav"], content);
        Assert.Matches($"x.wav: .*{cause}", Refusal(_scratch["x.wav"]));
    }

    private static string Refusal(string path) => Assert.Throws<InputException>(() => AudioClip.Read(path)).Message;

    private byte[] Flac()
    {
        Samples.Flac(Wav).Succeeded();
        return File.ReadAllBytes(_scratch["clip.flac"]);
    }
}
