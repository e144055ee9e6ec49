namespace Ussr.Songs.Listening;

/// <summary>Audio that can be played from any sample at once. One thread at a time may use it.</summary>
internal interface ISound : IDisposable
{
    int SampleRate { get; }

    long Length { get; }

    /// <summary>The sample that is read next.</summary>
    long Position { get; set; }

    /// <summary>Fills both channels, with silence past the end, and returns the count before the end.</summary>
    int Read(Span<double> left, Span<double> right);
}
