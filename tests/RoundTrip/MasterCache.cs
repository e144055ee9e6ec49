using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Ussr.Files;

namespace Ussr.RoundTrip;

/// <summary>
/// Keeps masters that were slow to make. Any number of threads and processes may share its folder, since an entry
/// appears whole, by a rename. Delete the folder after upgrading a plugin.
/// </summary>
public sealed class MasterCache(string folder)
{
    /// <summary>What was made of these very samples with these settings, or else what is made now.</summary>
    public Song Get(Song song, string settings, Func<Song> make)
    {
        string entry = Path.Join(folder, Key(song, settings));
        if (!Directory.Exists(entry))
            Store(make(), entry);

        // Read back even when it is new, so that the first run sees the same rounding as later ones.
        return song with { Stems = Song.Read(entry).Stems };
    }

    private static string Key(Song song, string settings)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{song.SampleRate} {song.Length} {settings}"));
        foreach (double[] channel in song.Stems.SelectMany(stem => new[] { stem.Left, stem.Right }))
            hash.AppendData(MemoryMarshal.AsBytes(channel.AsSpan()));
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 12);
    }

    private static void Store(Song song, string entry)
    {
        string draft = Directory.CreateDirectory($"{entry}.{Path.GetRandomFileName()}").FullName;
        foreach ((int index, AudioClip stem) in song.Stems.Index())
            stem.Write(Path.Join(draft, $"{index:00}.wav"));
        try
        {
            Directory.Move(draft, entry);
        }
        catch (IOException) when (Directory.Exists(entry))
        {
            Directory.Delete(draft, recursive: true);
        }
    }
}
