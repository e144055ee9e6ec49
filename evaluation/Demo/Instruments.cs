namespace Ussr.Evaluation.Demo;

/// <summary>The band. Each instrument plays one note onto a track.</summary>
internal static class Instruments
{
    /// <summary>A breathy flute, which slides up to its note and adds vibrato as it holds it.</summary>
    public static void Flute(Track track, Note note)
    {
        var breath = new Filter(3 * note.Hertz, q: 1.2);
        double phase = 0, step = note.Hertz / Track.SampleRate;
        track.Play(note, releaseSeconds: 0.09, pan: 0, t =>
        {
            double vibrato = Rise(t - 0.2, 0.3) * Sine(5.2 * t);
            phase += step * (1 - 0.02 * Decay(t, 0.025) + 0.007 * vibrato);
            double tone = Sine(phase + (0.06 + 0.1 * note.Velocity) * Sine(phase)) + 0.5 * Sine(phase + 0.25);
            double air = breath.Band(track.Noise()) * (0.07 + 0.5 * Decay(t, 0.04));
            return Rise(t, 0.025) * (0.85 + 0.15 * Decay(t, 0.2) + 0.08 * vibrato) * (tone + air);
        });
    }

    /// <summary>A fingered bass: each harmonic dies sooner than the one below.</summary>
    public static void Bass(Track track, Note note)
    {
        double hertz = note.Hertz;
        track.Play(note, releaseSeconds: 0.06, pan: 0, t =>
        {
            double sum = 0, level = Decay(t, 1.4), falloff = 0.5 + 0.3 * note.Velocity * Decay(t, 0.18);
            for (int harmonic = 1; harmonic <= 14; harmonic++, level *= falloff)
                sum += level * Sine(harmonic * hertz * t);
            return Rise(t, 0.003) * sum;
        });
    }

    /// <summary>An FM electric piano, with the ping of its tine. Low notes lie further left.</summary>
    public static void ElectricPiano(Track track, Note note)
    {
        double hertz = note.Hertz;
        track.Play(note, releaseSeconds: 0.12, pan: -0.45 + 0.04 * (note.Key - 61), t =>
        {
            double bark = 0.3 * note.Velocity * (0.3 + Decay(t, 0.35)) * Sine(hertz * t);
            double tine = 0.06 * note.Velocity * Decay(t, 0.07) * Sine(14 * hertz * t);
            return Rise(t, 0.002) * Decay(t, 1.5) * (1 + 0.12 * Sine(4.3 * t)) * (Sine(hertz * t + bark) + tine);
        });
    }

    /// <summary>A plucked string after Karplus and Strong, tuned between samples by an all-pass filter.</summary>
    public static void Guitar(Track track, Note note)
    {
        double period = Track.SampleRate / note.Hertz - 0.5;
        var pick = new Filter(1200 + 2500 * note.Velocity);
        double[] loop = [.. Enumerable.Range(0, (int)(period - 0.5)).Select(_ => pick.Low(track.Noise()))];
        double fraction = period - loop.Length, tuning = (1 - fraction) / (1 + fraction);
        double previous = 0, tunerState = 0;
        var body = new Filter(140);
        int position = 0;
        track.Play(note, releaseSeconds: 0.15, pan: 0.55, t =>
        {
            double sample = loop[position], damped = 0.997 * (sample + previous) / 2;
            loop[position] = tuning * damped + tunerState;
            (previous, tunerState) = (sample, damped - tuning * loop[position]);
            position = (position + 1) % loop.Length;
            return Rise(t, 0.001) * body.High(sample);
        });
    }

    /// <summary>Two sawtooth players, a little apart in pitch and far apart on the stage.</summary>
    public static void Strings(Track track, Note note)
    {
        foreach (double side in (ReadOnlySpan<double>)[-1, 1])
        {
            var mute = new Filter(2600);
            double phase = Math.Abs(track.Noise()), vibratoHertz = 5 + track.Noise();
            double step = note.Hertz * (1 + 0.003 * side) / Track.SampleRate;
            track.Play(note, releaseSeconds: 0.5, pan: 0.85 * side, t =>
            {
                phase = (phase + step * (1 + 0.002 * Sine(vibratoHertz * t))) % 1;
                return Rise(t, 0.3) * mute.Low(Sawtooth(phase, step));
            });
        }
    }

    public static void Drum(Track track, Note note)
    {
        Filter wires = new(3200, q: 0.6), metal = new(note.Key == Score.Crash ? 4500 : 7500), air = new(14_000);
        double Thump(double t, double hertz, double drop) => Sine(hertz * t + drop * (1 - Decay(t, 0.02)));
        double Rattle() => wires.Band(track.Noise());
        double Kick(double t) => 1.2 * Decay(t, 0.13) * Thump(t, 52, 2.2) + 0.2 * Decay(t, 0.004) * Rattle();
        double Snare(double t) => 0.6 * Decay(t, 0.05) * Thump(t, 185, 1) + 1.1 * Decay(t, 0.07) * Rattle();
        double Cymbal(double t, double ring) => 0.3 * Decay(t, ring) * air.Low(metal.High(track.Noise()));

        (double seconds, double pan, Func<double, double> wave) = note.Key switch
        {
            Score.Kick => (0.6, 0, Kick),
            Score.Snare => (0.5, -0.05, Snare),
            Score.ClosedHat => (0.2, 0.3, t => Cymbal(t, 0.025)),
            Score.OpenHat => (0.4, 0.3, t => Cymbal(t, 0.3)),
            _ => (2.5, -0.4, (Func<double, double>)(t => Cymbal(t, 1))),
        };
        track.Play(note, seconds, pan, t => Rise(t, 0.0003) * wave(t));
    }

    private static double Sine(double turns) => double.SinPi(2 * turns);

    private static double Decay(double seconds, double timeConstant) => Math.Exp(-seconds / timeConstant);

    private static double Rise(double seconds, double timeConstant) => 1 - Decay(Math.Max(0, seconds), timeConstant);

    // The jump is rounded off over two samples, which keeps it from aliasing.
    private static double Sawtooth(double phase, double step)
    {
        double after = Math.Max(0, 1 - phase / step), before = Math.Max(0, 1 - (1 - phase) / step);
        return 2 * phase - 1 + after * after - before * before;
    }
}
