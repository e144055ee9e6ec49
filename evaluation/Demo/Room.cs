namespace Ussr.Evaluation.Demo;

/// <summary>A small stereo room: eight delay lines that feed each other through a Householder reflection.</summary>
internal static class Room
{
    private const double ReverbSeconds = 1.3;

    private static readonly int[] Delays = [887, 1109, 1327, 1559, 1801, 2063, 2341, 2647];

    public static void Add(Track track, double send)
    {
        double[][] lines = [.. Delays.Select(delay => new double[delay])];
        double[] losses = [.. Delays.Select(delay => Math.Pow(10, -3.0 * delay / (ReverbSeconds * Track.SampleRate)))];
        double[] echoes = new double[lines.Length];
        var rumble = new Filter(200);
        for (int i = 0; i < Track.Length; i++)
        {
            double input = send * rumble.High(track.Left[i] + track.Right[i]), sum = 0;
            for (int n = 0; n < lines.Length; n++)
            {
                // Walls take the treble first.
                echoes[n] += 0.65 * (losses[n] * lines[n][i % Delays[n]] - echoes[n]);
                sum += echoes[n];
            }
            for (int n = 0; n < lines.Length; n++)
                lines[n][i % Delays[n]] = echoes[n] - 2 * sum / lines.Length + (n % 3 == 0 ? -input : input);
            track.Left[i] += echoes[0] - echoes[2] + echoes[5] - echoes[7];
            track.Right[i] += echoes[1] - echoes[3] + echoes[4] - echoes[6];
        }
    }
}
