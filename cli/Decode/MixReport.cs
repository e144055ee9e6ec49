using System.Text;
using System.Text.Json;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Files;
using Ussr.Files.Containers;

namespace Ussr.Cli.Decode;

/// <summary>What a whole scan found, in plain words or as JSON.</summary>
internal sealed class MixReport(Mix mix, MixScan scan)
{
    private const int MaxStretchesInWords = 40;

    private readonly FrameTally _frames = scan.Frames;
    private readonly DecoderStatus _lock = scan.FirstLock.GetValueOrDefault();

    private long FramesWithRoom => _frames.Intact + _frames.Damaged;

    private long FramesIntact => _frames.Intact - _frames.Changed;

    private string Source => _lock.Source switch
    {
        DataSource.Watermark24 => "24-bit watermark",
        DataSource.Watermark16 => "16-bit watermark",
        _ => mix.IsEmbedded ? "embedded" : "sidecar",
    };

    /// <summary>A coded file's samples have no depth to speak of.</summary>
    private string Kind => EmbeddedData.KindOf(mix.Path) is { Name: not ("WAV" or "FLAC") and var name }
        ? $"{mix.SampleRate} Hz, {name}"
        : $"{mix.Format}";

    public void Print()
    {
        Terminal.Say($"{mix.Path}: {Kind}, {Time(scan.Length)}");
        Terminal.Row("Data", $"{Source}, {_frames.Kbps(mix.SongSampleRate):0} kbit/s");
        foreach (Section section in scan.Sections)
        {
            string from = scan.Sections.Count > 1 ? $"from {Time(section.Start)}: " : "";
            Terminal.Row("Objects", from + string.Join(", ", section.Objects[..^1]));
        }
        if (mix.SongSampleRate != mix.SampleRate)
            Terminal.Row("Rate", $"resampled from {mix.SongSampleRate} Hz since it was encoded");
        if (Math.Abs(_lock.GainDb) >= 0.05)
            Terminal.Row("Level", $"changed by {_lock.GainDb:+0.0;-0.0} dB since it was encoded");
        if (_lock.Inverted)
            Terminal.Row("Polarity", "inverted since it was encoded");
        if (scan.IsSwapped)
            Terminal.Row("Channels", "left and right swapped since it was encoded; the objects follow them");
        long silent = _frames.Empty - _frames.AudibleEmpty;
        string audible = _frames.AudibleEmpty > 0 ? $"; {_frames.AudibleEmpty} more are audible but carry no data" : "";
        string quiet = silent > 0 ? $"; {silent} more are too quiet to carry data" : "";
        Terminal.Row("Frames", $"{FramesIntact} of {FramesWithRoom} intact{audible}{quiet}");
        PrintStretches(_frames.DamagedStretches, stretch => stretch.IsNewer ? "Unread" : "Damaged", InWords);
        PrintStretches(_frames.AudibleEmptyStretches, _ => "No data", Times);
        Terminal.Say(Verdict());
    }

    public void PrintJson()
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            WriteNames(json, scan.Sections.SelectMany(section => section.Objects[..^1]));
            json.WriteNumber("sampleRate", mix.SampleRate);
            json.WriteNumber("encodedSampleRate", mix.SongSampleRate);
            json.WriteNumber("samples", scan.Length);
            json.WriteString("source", Source);
            json.WriteNumber("kbps", Math.Round(_frames.Kbps(mix.SongSampleRate), 2));
            json.WriteNumber("gainDb", Math.Round(_lock.GainDb, 2) + 0);
            json.WriteBoolean("inverted", _lock.Inverted);
            json.WriteBoolean("swapped", scan.IsSwapped);
            json.WriteNumber("frames", FramesWithRoom);
            json.WriteNumber("framesIntact", FramesIntact);
            json.WriteNumber("framesEmpty", _frames.Empty);
            json.WriteNumber("framesAudibleWithoutData", _frames.AudibleEmpty);
            WriteList(json, "audibleWithoutData", _frames.AudibleEmptyStretches, stretch => WriteTimes(json, stretch));
            WriteList(json, "damaged", _frames.DamagedStretches, stretch =>
            {
                WriteTimes(json, stretch);
                json.WriteString("likelyCause", LikelyCause(stretch));
            });
            WriteList(json, "songs", scan.Sections, section =>
            {
                json.WriteNumber("start", Seconds(section.Start));
                WriteNames(json, section.Objects[..^1]);
            });
            json.WriteEndObject();
        }
        // The writer has escaped all but printable ASCII.
        Console.WriteLine(Encoding.ASCII.GetString(text.ToArray()));
    }

    private static void WriteNames(Utf8JsonWriter json, IEnumerable<NamedObject> objects)
    {
        json.WriteStartArray("objects");
        foreach (string name in objects.Select(item => item.Name).Distinct())
            json.WriteStringValue(name);
        json.WriteEndArray();
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void PrintStretches(List<Stretch> all, Func<Stretch, string> label, Func<Stretch, string> words)
    {
        foreach (Stretch stretch in all.Take(MaxStretchesInWords))
            Terminal.Row(label(stretch), words(stretch));
        if (all.Count > MaxStretchesInWords)
            Terminal.Row("", $"and {all.Count - MaxStretchesInWords} more, which --json lists");
    }

    private void WriteTimes(Utf8JsonWriter json, Stretch stretch)
    {
        json.WriteNumber("start", Seconds(stretch.Start));
        json.WriteNumber("end", Seconds(stretch.End));
    }

    private string Times(Stretch stretch) => $"{Time(stretch.Start)} to {Time(stretch.End)}";

    private string InWords(Stretch stretch) => $"{Times(stretch)}  {LikelyCause(stretch)}";

    private string LikelyCause(Stretch stretch) =>
        stretch.IsNewer ? "data from a newer USSR"
        : stretch.Change != MixChange.None ? DecoderStateText.Cause(stretch.Change)
        : _lock.Source == DataSource.Sidecar ? "an edit, or audio that the sidecar does not cover"
        : stretch.End <= _frames.FirstIntactStart + Format.FrameSamples ? "a fade-in, or audio added in front"
        : stretch.Start > _frames.LastIntactStart ? "a fade-out, or audio added at the end"
        : stretch.End - stretch.Start <= 4 * Format.FrameSamples ? "a splice, a click or a clipped peak"
        : "a crossfade, a moving fader, processing, shaped dither, or other audio";

    private string Verdict() =>
        _frames.HasNewerData ? "Part of the data was made by a newer USSR. Update USSR to read it."
        : _frames.Changed > 0
            ? "The mix has been changed since its sidecar was made, so the objects are rough. Encode it as it is now."
        : _frames.Damaged + _frames.AudibleEmpty == 0 ? "The data is intact."
        : _frames.Damaged == 0
            ? "Nothing is damaged, but the objects are rough where there is no data. A sidecar has room everywhere."
        : _frames.Intact > _frames.Damaged
            ? "The mix can be remixed; the objects are rough in the damaged stretches. Encode last, after every edit."
        : "Most of the data is damaged. Encode last: after fades and limiting, and use no shaped dither.";

    private string Time(long samples) => Timecode.Of(samples, mix.SampleRate);

    private double Seconds(long samples) => Math.Round((double)samples / mix.SampleRate, 3);
}
