using System.Numerics.Tensors;

namespace Ussr.Evaluation.Demo;

/// <summary>One part of the demo song, as it is being played.</summary>
internal sealed class Track
{
    public const int SampleRate = 44_100, Length = 22 * SampleRate;

    private readonly Random _random = new(Seed: 104);

    public double[] Left { get; } = new double[Length];

    public double[] Right { get; } = new double[Length];

    /// <summary>White noise from -1 to 1, the same on every run.</summary>
    public double Noise() => 2 * _random.NextDouble() - 1;

    public void Erase()
    {
        Array.Clear(Left);
        Array.Clear(Right);
    }

    /// <summary>Adds a note, and fades it out once it is let go.</summary>
    /// <param name="note">The note.</param>
    /// <param name="releaseSeconds">How long the fade takes.</param>
    /// <param name="pan">From -1 (left) to 1 (right).</param>
    /// <param name="wave">Called for each sample in turn, with the seconds since the note began.</param>
    public void Play(Note note, double releaseSeconds, double pan, Func<double, double> wave)
    {
        int start = (int)(note.StartSeconds * SampleRate);
        int end = Math.Min(Length, start + (int)((note.HeldSeconds + releaseSeconds) * SampleRate));
        (double toRight, double toLeft) = double.SinCosPi((1 + pan) / 4);
        for (int i = start; i < end; i++)
        {
            double seconds = (double)(i - start) / SampleRate;
            double fade = Math.Min(1, 1 - (seconds - note.HeldSeconds) / releaseSeconds);
            double sample = note.Velocity * fade * fade * wave(seconds);
            Left[i] += toLeft * sample;
            Right[i] += toRight * sample;
        }
    }

    /// <summary>Brings the track to a mean level, and fades out what is left of the room at the end.</summary>
    public void Balance(double levelDb)
    {
        double energy = TensorPrimitives.SumOfSquares<double>(Left) + TensorPrimitives.SumOfSquares<double>(Right);
        double gain = Math.Pow(10, levelDb / 20) / Math.Sqrt(energy / (2 * Length));
        for (int i = 0; i < Length; i++)
        {
            double fade = Math.Min(1, 2.0 * (Length - i) / SampleRate);
            Left[i] *= gain * fade;
            Right[i] *= gain * fade;
        }
    }
}
