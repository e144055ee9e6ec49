using Ussr.Dsp;

namespace Ussr.Files.Containers;

/// <summary>Reads a sidecar file whole, for the command and for the plugin.</summary>
public static class SidecarLoader
{
    /// <summary>Reads it into managed memory.</summary>
    /// <inheritdoc cref="Load(string, Func{int, Memory{byte}})" path="/exception"/>
    public static Sidecar Load(string path) => Load(path, length => GC.AllocateUninitializedArray<byte>(length));

    /// <summary>Reads it into memory of the caller's, which must last for as long as the result is in use.</summary>
    /// <param name="path">The file.</param>
    /// <param name="allocate">Gives exactly so many bytes. It is called once at most.</param>
    /// <exception cref="InputException">
    /// It cannot be used. The inner exception says why without the path. That is a <see cref="FileNotFoundException"/>
    /// if the file is missing, and a <see cref="NotSupportedException"/> if it is from a later version.
    /// </exception>
    public static Sidecar Load(string path, Func<int, Memory<byte>> allocate)
    {
        try
        {
            int length = LengthOf(path);
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            Memory<byte> bytes = allocate(length);
            file.ReadExactly(bytes.Span);
            return Sidecar.Parse(bytes);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or IOException
            or UnauthorizedAccessException or ArgumentException or OutOfMemoryException)
        {
            string cause = char.ToLowerInvariant(error.Message[0]) + error.Message[1..].TrimEnd('.');
            throw new InputException($"{path}: {cause}.", error);
        }
    }

    /// <summary>Ask before opening, since opening a pipe or a device, which has no length, may never return.</summary>
    internal static long SizeOf(string path)
    {
        if (Directory.Exists(path))
            throw new InvalidDataException("It is a folder.");
        var file = new FileInfo(path);
        if (file.Exists && file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo target)
            file = target;
        return file.Exists ? file.Length : throw new FileNotFoundException("The sidecar is missing.");
    }

    private static int LengthOf(string path) => SizeOf(path) switch
    {
        0 => throw new InvalidDataException("The sidecar is empty, or is not an ordinary file."),
        > Sidecar.MaxBytes =>
            throw new InvalidDataException($"A sidecar is a file of at most {Sidecar.MaxBytes >> 20} MB."),
        long length => (int)length,
    };
}
