namespace Ussr.Songs.Tests;

/// <summary>Gives each test short songs to release, and an empty folder to release them in.</summary>
public abstract class SongScratchTests : IDisposable
{
    protected const int Rate = 44_100, Length = 3 * Rate / 2;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected ScratchFolder In { get; } = new();

    protected ScratchFolder Out { get; } = new();

    public void Dispose()
    {
        In.Dispose();
        Out.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double Sdr(string truthPath, string path)
    {
        (AudioClip truth, AudioClip heard) = (AudioClip.Read(truthPath), AudioClip.Read(path));
        Assert.Equal(truth.Length, heard.Length);
        double error = truth.Left.Zip(heard.Left, (a, b) => (a - b) * (a - b)).Sum();
        return 10 * Math.Log10(truth.Left.Sum(x => x * x) / error);
    }

    /// <summary>Bursts of noise, a stem for each name, and a master that is their sum 100 samples later.</summary>
    protected Song SongOf(params string[] names)
    {
        var master = new AudioClip(Rate, new double[Length + 100], new double[Length + 100]);
        foreach ((int index, string name) in names.Index())
        {
            var random = new Random(name.Sum(letter => letter));
            double[] left = new double[Length];
            for (int n = 1; n < Length; n++)
                left[n] = 0.8 * left[n - 1] + 0.1 * (random.NextDouble() - 0.5) * Math.Sin(n / (2000.0 + 700 * index));
            double[] right = Array.ConvertAll(left, x => x / (1 + index));
            new AudioClip(Rate, left, right).Write(In[$"{name}.wav"]);
            for (int n = 0; n < Length; n++)
            {
                master.Left[n + 100] += left[n];
                master.Right[n + 100] += right[n];
            }
        }
        master.Write(In[$"{names[0]} master.wav"]);
        return new Song([.. names.Select(name => In[$"{name}.wav"])]) { Master = In[$"{names[0]} master.wav"] };
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it is called before the work goes on.</summary>
    protected sealed class Watcher(Action<SongProgress> see) : IProgress<SongProgress>
    {
        public void Report(SongProgress value) => see(value);
    }
}
