namespace Ussr.Dsp.Monitoring;

/// <summary>One object's powers, summed over some hops. Coding is estimated on only some of them.</summary>
internal readonly record struct ObjectTally(double Coded, double CodingError, double Power, double MatchError)
{
    /// <summary>The power of its error, from coding and from the match, as a share of its own.</summary>
    public double ErrorShare => CodingError / Coded + MatchError / (Power + 1e-30);

    public static ObjectTally operator +(ObjectTally a, ObjectTally b) =>
        new(a.Coded + b.Coded, a.CodingError + b.CodingError, a.Power + b.Power, a.MatchError + b.MatchError);
}
