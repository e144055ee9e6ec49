using System.Security.Cryptography;
using Ussr.Files.Digests;

namespace Ussr.Files.Tests;

public sealed class DigestTests
{
    [Fact]
    public void Sha256_is_the_runtimes_wherever_the_last_block_ends() => Assert.All(Enumerable.Range(0, 200), length =>
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        var ours = new Sha256();
        foreach (byte[] piece in bytes.Chunk(37))
            ours.Append(piece);
        Assert.Equal(SHA256.HashData(bytes), ours.Finish());
    });
}
