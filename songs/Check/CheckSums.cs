using Ussr.Files;
using Ussr.Files.Digests;

namespace Ussr.Songs.Check;

/// <summary>What tells a file from any other, as md5sum and sha256sum print it.</summary>
internal sealed record CheckSums(string Name, long Bytes, string Md5, string Sha256)
{
    public static IReadOnlyList<CheckSums> Of(IEnumerable<AudioInput?> files, Work work) =>
        [.. files.OfType<AudioInput>().Select(file => Of(file, work.Cancellation))];

    public static CheckSums Of(AudioInput input, CancellationToken cancellation)
    {
        using FileStream file = File.OpenRead(input.Path);
        (var md5, var sha256) = (new Md5(), new Sha256());
        byte[] buffer = new byte[1 << 16];
        while (file.Read(buffer) is > 0 and int count)
        {
            cancellation.ThrowIfCancellationRequested();
            md5.Append(buffer.AsSpan(0, count));
            sha256.Append(buffer.AsSpan(0, count));
        }
        return new CheckSums(
            Path.GetFileName(input.Label), file.Length, Convert.ToHexStringLower(md5.Finish()),
            Convert.ToHexStringLower(sha256.Finish()));
    }
}
