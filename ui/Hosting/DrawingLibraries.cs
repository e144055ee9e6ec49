using System.Reflection;
using System.Runtime.InteropServices;

namespace Ussr.Ui.Hosting;

/// <summary>Loads Skia and HarfBuzz by their full paths, so that another plugin's copy is not taken for ours.</summary>
internal static partial class DrawingLibraries
{
    private const string Skia = "libSkiaSharp", HarfBuzz = "libHarfBuzzSharp";
    private const int BindNow = 2, DeepBind = 8;

    public static bool AreIn(string folder) => File.Exists(PathOf(folder, Skia));

    public static void Load(string folder)
    {
        Load(typeof(SkiaSharp.SKCanvas).Assembly, folder, Skia, BindNow);

        // Without a deep bind, its calls to its own functions would land in GTK's HarfBuzz.
        Load(typeof(HarfBuzzSharp.Blob).Assembly, folder, HarfBuzz, BindNow | DeepBind);
    }

    private static string PathOf(string folder, string name) =>
        Path.Join(folder, name + (OperatingSystem.IsWindows() ? ".dll" : ".so"));

    private static void Load(Assembly binding, string folder, string name, int linuxFlags)
    {
        string path = PathOf(folder, name);
        nint library = OperatingSystem.IsWindows() ? NativeLibrary.Load(path) : dlopen(path, linuxFlags);
        if (library == 0) throw new DllNotFoundException($"{path}: {Marshal.PtrToStringUTF8(dlerror())}");
        NativeLibrary.SetDllImportResolver(binding, (wanted, _, _) => wanted == name ? library : 0);
    }

    [LibraryImport("libdl.so.2", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint dlopen(string path, int flags);

    [LibraryImport("libdl.so.2")]
    private static partial nint dlerror();
}
