using System.Runtime.InteropServices;

namespace Ussr.WindowsHost;

/// <summary>What a window shows, as rows of 0xRRGGBB from the top.</summary>
internal sealed unsafe record Picture(int Width, int Height, uint[] Pixels)
{
    private const int HeaderBytes = 40, FileHeaderBytes = 14;

    public static Picture Of(nint window)
    {
        const uint SourceCopy = 0xCC0020;
        Win32.GetWindowRect(window, out Rectangle rectangle);
        (int width, int height) = rectangle.Size;
        nint source = Win32.GetDC(window), target = Win32.CreateCompatibleDC(source), bitmap;
        uint* bits;
        fixed (int* header = Header(width, height)) bitmap = Win32.CreateDIBSection(target, header, 0, out bits, 0, 0);
        Win32.SelectObject(target, bitmap);
        Win32.BitBlt(target, 0, 0, width, height, source, 0, 0, SourceCopy);
        uint[] pixels = [.. new Span<uint>(bits, width * height).ToArray().Select(pixel => pixel & 0xFFFFFF)];
        Win32.DeleteDC(target);
        Win32.DeleteObject(bitmap);
        Win32.ReleaseDC(window, source);
        return new Picture(width, height, pixels);
    }

    /// <summary>The middle of the highest square of one vivid colour in an area.</summary>
    public (int X, int Y)? FindVividSquare(Rectangle area, int side) => FindSquare(area, side, IsVivid);

    public (int X, int Y)? FindSquare(Rectangle area, int side, Func<uint, bool> isWanted)
    {
        for (int y = area.Top; y + side <= Math.Min(area.Bottom, Height); y++)
        {
            for (int x = area.Left; x + side <= Math.Min(area.Right, Width); x++)
            {
                uint colour = Pixels[(y * Width) + x];
                if (!isWanted(colour)) continue;
                int row = 0;
                while (row < side && !Pixels.AsSpan(((y + row) * Width) + x, side).ContainsAnyExcept(colour)) row++;
                if (row == side) return (x + (side / 2), y + (side / 2));
            }
        }
        return null;
    }

    public void SaveBitmap(string path)
    {
        using var file = new BinaryWriter(File.Create(path));
        file.Write("BM"u8);
        const int Start = FileHeaderBytes + HeaderBytes;
        int[] fields = [Start + (4 * Pixels.Length), 0, Start, .. Header(Width, Height)];
        foreach (int field in fields) file.Write(field);
        file.Write(MemoryMarshal.AsBytes(Pixels.AsSpan()));
    }

    private static bool IsVivid(uint colour)
    {
        (int red, int green, int blue) = ((byte)(colour >> 16), (byte)(colour >> 8), (byte)colour);
        return Math.Max(red, Math.Max(green, blue)) is > 200 and var most
            && most - Math.Min(red, Math.Min(green, blue)) > 80;
    }

    // BITMAPINFOHEADER: one plane of 32 bits, top row first.
    private static int[] Header(int width, int height) =>
        [HeaderBytes, width, -height, 1 | (32 << 16), 0, 0, 0, 0, 0, 0];
}
