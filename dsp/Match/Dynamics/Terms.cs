using System.Numerics;
using Ussr.Dsp.Numerics;
using static Ussr.Dsp.Format;

namespace Ussr.Dsp.Match.Dynamics;

/// <summary>
/// The signals that a master is taken to be made of, each at a gain that moves: the stems' sum through each of some
/// low shelves, that sum itself, whose gain is the level, and each stem alone. This is their order in every vector.
/// </summary>
/// <remarks>
/// Each shelf comes twice. A compressor with crossovers moves the kind with no phase, and a dynamic EQ the kind with
/// minimum phase. Neighbours together imitate a shelf that lies between them, and their difference is a band.
/// </remarks>
internal sealed class Terms(int sampleRate)
{
    public const int Corners = 12, Shelves = 2 * Corners;

    public const int Level = Shelves, FirstStem = Level + 1, Most = FirstStem + MaxStems;

    private const int ShelfOrder = 4;

    /// <summary>
    /// The corners crowd a little in the bass, where most of a song's energy and of a chain's work is.
    /// </summary>
    private const double LowestHertz = 35, HighestHertz = 8000, Crowding = 1.2;

    /// <summary>Each shelf's response in the bins of a frame.</summary>
    public ComplexLanes[][] Responses { get; } = [.. Enumerable.Range(0, Shelves).Select(Response).Select(response =>
        ComplexLanes.Table(HopSamples, bin => response((bin + 0.5) * sampleRate / FrameSamples)))];

    /// <summary>Each shelf's response in the middle of the lowest tile.</summary>
    public Complex[] InBass { get; } =
        [.. Enumerable.Range(0, Shelves).Select(shelf => Response(shelf)(3.5 * sampleRate / FrameSamples))];

    public static double CornerHertz(int corner) =>
        LowestHertz * Math.Pow(HighestHertz / LowestHertz, Math.Pow(corner / (Corners - 1.0), Crowding));

    /// <summary>
    /// A shelf's response by frequency, less its <see cref="Mean"/> so that it leaves the level alone.
    /// </summary>
    public static Func<double, Complex> Response(int shelf)
    {
        double corner = CornerHertz(shelf % Corners), mean = Mean(shelf % Corners);
        return hertz => (shelf < Corners ? Shelf(hertz / corner).Real : Shelf(hertz / corner)) - mean;
    }

    /// <summary>What a shelf does to the level: its mean over the octaves where most music has something.</summary>
    public static double Mean(int corner) =>
        Enumerable.Range(0, 6).Average(octave => Shelf((150 << octave) / CornerHertz(corner)).Real);

    /// <summary>
    /// What a shelf adds for a small rise in its gain: the causal response whose real part is a Butterworth filter's
    /// power. That is the mean of a one-pole filter at each of its poles.
    /// </summary>
    private static Complex Shelf(double frequencyOverCorner)
    {
        Complex sum = 0;
        for (int index = 0; index < ShelfOrder; index++)
        {
            Complex pole = Complex.FromPolarCoordinates(1, Math.PI * (0.5 + (index + 0.5) / ShelfOrder));
            sum += pole / (pole - new Complex(0, frequencyOverCorner));
        }
        return sum / ShelfOrder;
    }
}

/// <summary>
/// The <see cref="Terms"/> that are being followed. The shelves are left out while a chain has no use for them.
/// </summary>
internal readonly record struct TermRange(int First, int End);
