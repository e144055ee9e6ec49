using System.Globalization;
using System.Text.RegularExpressions;

namespace Ussr.Cli.Tests.Support;

/// <summary>For tests that encode real stems into a master of their own making.</summary>
public abstract class MasterScratchTests : ScratchTests
{
    protected static IEnumerable<string> SongNames =>
        Directory.GetDirectories(Checkout.Shared("songs")).Select(folder => Path.GetFileName(folder)).Order();

    protected string MasterPath => Scratch["master.wav"];

    protected static string Folder(string song) => Checkout.Shared($"songs/{song}");

    protected static Dictionary<string, AudioClip> Stems(string song) => new(RealSong.Of(song).Stems);

    /// <summary>Each stem as it sounds behind some stages of a mastering chain.</summary>
    protected static Dictionary<string, AudioClip> Behind(string stages, Dictionary<string, AudioClip> stems) =>
        ByName(new Song([.. stems.Keys], [.. stems.Values]).Mastered(stages));

    protected static Dictionary<string, AudioClip> ByName(Song song) => song.Names.Zip(song.Stems).ToDictionary();

    /// <summary>The level of Rest against the mix, from the report.</summary>
    protected static double RestDb(Command encoding) =>
        Regex.Match(encoding.Output, @"leave out is at (\S+) dB") is { Success: true } match
            ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : double.NegativeInfinity;

    protected Command Encode(AudioClip master, params string[] stems) =>
        RunUssr(["encode", .. stems, "--mix", master.Save(MasterPath), "-o", MixPath, "--force"]);

    /// <summary>Splits the mix, or another, and gives the mean SDR of the objects named.</summary>
    protected double Score(Dictionary<string, AudioClip> truth, string mix = null)
    {
        string folder = Split(mix ?? MixPath);
        double sdr = MeanSdr(truth, folder);
        Directory.Delete(folder, recursive: true);
        return sdr;
    }
}
