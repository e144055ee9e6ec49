using System.Text.Json;
using Ussr.Cli.Shell;
using Ussr.Dsp;
using Ussr.Songs;

namespace Ussr.Cli.Summaries;

/// <summary>What an inspection found, in plain words or as JSON.</summary>
internal sealed class MixSummary(MixReport report)
{
    private const int MaxStretchesInWords = 40;

    private readonly DecoderStatus _status = report.Status;

    private int SampleRate => report.File.Format.SampleRate;

    private string Source => _status.Source switch
    {
        DataSource.Watermark24 => "24-bit watermark",
        DataSource.Watermark16 => "16-bit watermark",
        _ => report.IsEmbedded ? "embedded" : "sidecar",
    };

    public void Print()
    {
        Terminal.Say($"{report.File.Path}: {Words.For(report.File)}");
        Terminal.Row("Data", $"{Source}, {_status.Kbps:0} kbit/s");
        foreach (MixSection section in report.Sections)
        {
            string from = report.Sections.Count > 1 ? $"from {Time(section.Start)}: " : "";
            Terminal.Row("Objects", from + string.Join(", ", section.Objects));
            NotesSummary.Print(section.Notes);
        }
        if (report.EncodedSampleRate != SampleRate)
            Terminal.Row("Rate", $"resampled from {report.EncodedSampleRate} Hz since it was encoded");
        if (Math.Abs(_status.GainDb) >= 0.05)
            Terminal.Row("Level", $"changed by {_status.GainDb:+0.0;-0.0} dB since it was encoded");
        if (_status.Inverted)
            Terminal.Row("Polarity", "inverted since it was encoded");
        if (_status.Swapped)
            Terminal.Row("Channels", "left and right swapped since it was encoded; the objects follow them");
        long loud = report.FramesAudibleWithoutData, silent = report.FramesEmpty - loud;
        string audible = loud > 0 ? $"; {loud} more are audible but carry no data" : "";
        string quiet = silent > 0 ? $"; {silent} more are too quiet to carry data" : "";
        Terminal.Row("Frames", $"{report.FramesIntact} of {report.Frames} intact{audible}{quiet}");
        PrintStretches(report.Damaged, stretch => stretch.IsNewer ? "Unread" : "Damaged", InWords);
        PrintStretches(report.AudibleWithoutData, _ => "No data", Times);
        Terminal.Say(report.Verdict);
    }

    /// <summary>Prints a list, in which a file that could not be read has only its name and the reason.</summary>
    public static void PrintJson(IEnumerable<(Mix Mix, MixSummary? Summary, string Failure)> files) =>
        JsonText.Print(json =>
        {
            json.WriteStartArray();
            foreach ((Mix mix, MixSummary? summary, string failure) in files)
            {
                if (summary is null)
                    WriteFailure(json, mix.Path, failure);
                else
                    summary.Write(json);
            }
            json.WriteEndArray();
        });

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("file", report.File.Path);
        WriteNames(json, report.Sections.SelectMany(section => section.Objects));
        json.WriteNumber("sampleRate", SampleRate);
        json.WriteNumber("encodedSampleRate", report.EncodedSampleRate);
        json.WriteNumber("samples", report.File.Length);
        json.WriteString("source", Source);
        json.WriteFigure("kbps", _status.Kbps);
        json.WriteFigure("gainDb", _status.GainDb);
        json.WriteBoolean("inverted", _status.Inverted);
        json.WriteBoolean("swapped", _status.Swapped);
        json.WriteNumber("frames", report.Frames);
        json.WriteNumber("framesIntact", report.FramesIntact);
        json.WriteNumber("framesEmpty", report.FramesEmpty);
        json.WriteNumber("framesAudibleWithoutData", report.FramesAudibleWithoutData);
        json.WriteList("audibleWithoutData", report.AudibleWithoutData, stretch => WriteTimes(json, stretch));
        json.WriteList("damaged", report.Damaged, stretch =>
        {
            WriteTimes(json, stretch);
            json.WriteString("likelyCause", stretch.LikelyCause);
        });
        json.WriteList("songs", report.Sections, section =>
        {
            json.WriteNumber("start", Seconds(section.Start));
            WriteNames(json, section.Objects);
        });
        NotesSummary.Write(json, report.Sections);
        json.WriteStrings("warnings", report.Warnings.Select(Advice.For));
        json.WriteEndObject();
    }

    private static void WriteFailure(Utf8JsonWriter json, string path, string failure)
    {
        json.WriteStartObject();
        json.WriteString("file", path);
        json.WriteString("error", failure);
        json.WriteStrings("warnings", [failure]);
        json.WriteEndObject();
    }

    private static void WriteNames(Utf8JsonWriter json, IEnumerable<NamedObject> objects) =>
        json.WriteStrings("objects", objects.Select(item => item.Name).Distinct());

    private static void PrintStretches(
        IReadOnlyList<RoughStretch> all, Func<RoughStretch, string> label, Func<RoughStretch, string> words)
    {
        foreach (RoughStretch stretch in all.Take(MaxStretchesInWords))
            Terminal.Row(label(stretch), words(stretch));
        if (all.Count > MaxStretchesInWords)
            Terminal.Row("", $"and {all.Count - MaxStretchesInWords} more, which --json lists");
    }

    private void WriteTimes(Utf8JsonWriter json, RoughStretch stretch)
    {
        json.WriteNumber("start", Seconds(stretch.Start));
        json.WriteNumber("end", Seconds(stretch.End));
    }

    private string Times(RoughStretch stretch) => $"{Time(stretch.Start)} to {Time(stretch.End)}";

    private string InWords(RoughStretch stretch) => $"{Times(stretch)}  {stretch.LikelyCause}";

    private string Time(long samples) => Words.Time(report.File, samples);

    private double Seconds(long samples) => Math.Round((double)samples / SampleRate, 3);
}
