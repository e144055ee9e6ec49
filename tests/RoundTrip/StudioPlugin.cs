using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Ussr.RoundTrip;

/// <summary>Someone else's plugin, with ffmpeg as its host.</summary>
/// <param name="Filter">The ffmpeg filter that loads it.</param>
/// <param name="InstalledPath">Where Debian puts it.</param>
/// <param name="Package">Debian's package.</param>
public sealed record StudioPlugin(string Filter, string InstalledPath, string Package)
{
    public static StudioPlugin Lsp(string name) =>
        Lv2($"http://lsp-plug.in/plugins/lv2/{name}", "lsp-plugins", "lsp-plugins-lv2");

    public static StudioPlugin Calf(string name) =>
        Lv2($"http://calf.sourceforge.net/plugins/{name}", "calf", "calf-plugins");

    public static StudioPlugin X42(string name) => Lv2($"http://gareus.org/oss/lv2/{name}#stereo", name, "x42-plugins");

    /// <summary>The LADSPA build, since the LV2 one needs the options feature, which ffmpeg lacks.</summary>
    public static StudioPlugin Zam(string name) =>
        new($"ladspa=f={name}-ladspa:p={name}", $"/usr/lib/ladspa/{name}-ladspa.so", "zam-plugins");

    /// <summary>Plays a channel into each of the plugin's inputs, and returns its outputs.</summary>
    /// <param name="controls">Its settings, as "name=value|name=value".</param>
    /// <param name="sampleRate">The channels' rate.</param>
    /// <param name="inputs">The channels, equally long.</param>
    public double[][] Play(string controls, int sampleRate, params double[][] inputs)
    {
        int length = inputs[0].Length;
        float[] frames = new float[length * inputs.Length];
        for (int n = 0; n < frames.Length; n++)
            frames[n] = (float)inputs[n % inputs.Length][n / inputs.Length];

        string[] raw = ["-f", "f32le", "-ar", $"{sampleRate}"];
        string[] input = [.. raw, "-ac", $"{inputs.Length}", "-i", "-"];
        float[] played = Pipe(frames, ["-v", "error", .. input, "-af", $"{Filter}:c={controls}", .. raw, "-"]);

        int count = played.Length / length;
        if (count == 0 || played.Length != count * length)
            throw new IOException($"{Filter} changed the length of its audio.");
        double[][] outputs = [.. Enumerable.Range(0, count).Select(_ => new double[length])];
        for (int n = 0; n < played.Length; n++)
            outputs[n % count][n / count] = played[n];
        return outputs;
    }

    private static StudioPlugin Lv2(string uri, string bundle, string package) =>
        new($"lv2=p={uri.Replace(":", @"\\:", StringComparison.Ordinal)}", $"/usr/lib/lv2/{bundle}.lv2", package);

    private float[] Pipe(float[] input, string[] arguments)
    {
        var start = new ProcessStartInfo("ffmpeg", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process ffmpeg = Process.Start(start)!;
        using var output = new MemoryStream();
        Task reading = ffmpeg.StandardOutput.BaseStream.CopyToAsync(output);
        Task<string> errors = ffmpeg.StandardError.ReadToEndAsync();
        try
        {
            using Stream pipe = ffmpeg.StandardInput.BaseStream;
            pipe.Write(MemoryMarshal.AsBytes(input.AsSpan()));
        }
        catch (IOException)
        {
            // It has ended early, and what it printed says why better than a broken pipe does.
        }
        reading.Wait();
        ffmpeg.WaitForExit();
        return ffmpeg.ExitCode == 0
            ? MemoryMarshal.Cast<byte, float>(output.ToArray()).ToArray()
            : throw new IOException($"ffmpeg could not run {Filter}, from {Package}: {errors.Result}");
    }
}
