using Ussr.Files.Containers;
using Ussr.Files.Tags;

namespace Ussr.Files.Codecs;

/// <summary>
/// The decoder of one file format. Damage is an <see cref="InvalidDataException"/> or a
/// <see cref="TroubleException"/> whose message continues "song.wav: ". A sound file in a coding that is not built in
/// is a <see cref="NotSupportedException"/>.
/// </summary>
internal interface ISampleSource : IDisposable
{
    AudioFormat Format { get; }

    long? Length { get; }

    string? Flaw { get; }

    SpeakerLayout? Speakers { get; }

    AudioTags ReadTags();

    /// <summary>Reads some of a mono or stereo file, or none at the end. Mono fills only the left.</summary>
    int Read(Span<double> left, Span<double> right);

    /// <summary>Reads likewise from any number of channels, and returns the count for each.</summary>
    int ReadInterleaved(Span<double> samples);
}
