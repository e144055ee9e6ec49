using System.Diagnostics.CodeAnalysis;

namespace Ussr.Files.Output;

/// <summary>
/// A file growing under a temporary name, which is deleted unless it has taken its own. A failed write is an
/// <see cref="InputException"/>.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "To its users it is a file, which they name or drop.")]
public sealed class PendingFile : Stream
{
    private const int BufferBytes = 1 << 16;

    private readonly FileStream _file;

    /// <summary>Starts a file in a folder that exists.</summary>
    /// <param name="shownPath">The file, as the user named it.</param>
    /// <param name="target">Its real path.</param>
    public PendingFile(string shownPath, string target)
    {
        (ShownPath, Target) = (shownPath, target);
        string temporary = Path.Join(Path.GetDirectoryName(target), Leftovers.NewFileName());
        try
        {
            _file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read, BufferBytes);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Explain(shownPath, error);
        }
    }

    /// <summary>The file, as the user named it.</summary>
    public string ShownPath { get; }

    /// <summary>The real path that it is to take.</summary>
    public string Target { get; }

    /// <inheritdoc/>
    public override bool CanRead => false;

    /// <inheritdoc/>
    public override bool CanSeek => true;

    /// <inheritdoc/>
    public override bool CanWrite => true;

    /// <inheritdoc/>
    public override long Length => _file.Length;

    /// <inheritdoc/>
    public override long Position
    {
        get => _file.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    // The runtime reports a file too large for its file system as an argument out of range.
    internal static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    internal static InputException Explain(string path, Exception error)
    {
        const int NoSpace = 28, WindowsDiskFull = unchecked((int)0x80070070);
        string cause = error switch
        {
            UnauthorizedAccessException => "you have no permission, or another program has it open",
            DirectoryNotFoundException => "its folder does not exist",
            ArgumentOutOfRangeException => "it is larger than files may be here",
            { HResult: NoSpace or WindowsDiskFull } => "the disk is full",
            _ => error.Message.Split(" : '")[0].TrimEnd('.'),
        };
        return new InputException($"{path}: it cannot be written: {cause}.", error);
    }

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _file.Write(buffer);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Explain(ShownPath, error);
        }
    }

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin)
    {
        Flush();
        return _file.Seek(offset, origin);
    }

    /// <inheritdoc/>
    public override void SetLength(long value) => Explained(() => _file.SetLength(value));

    /// <inheritdoc/>
    public override void Flush() => Explained(_file.Flush);

    /// <summary>
    /// Writes out the last bytes and closes the file, so that a full disk shows before any file is replaced.
    /// </summary>
    /// <param name="mustSurvivePowerCut">Waiting for the disk is slow, so else only an older file earns it.</param>
    /// <returns>Where it can be read, until it takes its name.</returns>
    public AudioInput Complete(bool mustSurvivePowerCut = false)
    {
        if (_file.CanWrite)
            Explained(() => _file.Flush(flushToDisk: mustSurvivePowerCut || File.Exists(Target)));
        Explained(_file.Dispose);
        return new AudioInput(_file.Name, ShownPath);
    }

    /// <summary>Moves the complete file to <see cref="Target"/> in one step.</summary>
    public void TakeName(bool mayReplace) => Explained(() => File.Move(_file.Name, Target, mayReplace));

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        try
        {
            _file.Dispose();
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            // A full disk refuses the buffered bytes once more. The file is closed all the same.
        }
        if (File.Exists(_file.Name))
            File.Delete(_file.Name);
        base.Dispose(disposing);
    }

    private void Explained(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Explain(ShownPath, error);
        }
    }
}
