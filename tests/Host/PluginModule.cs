using System.Runtime.InteropServices;

namespace Ussr.Host;

/// <summary>A class as the factory lists it.</summary>
public sealed record PluginClass(string Id, string Category, string Name, string Subcategories, string Version);

/// <summary>A loaded bundle.</summary>
public sealed unsafe class PluginModule : IDisposable
{
    public const string HostName = "Test Host";

    private readonly nint _library;
    private readonly nint _factory;
    private nint _threadAllocatedBytes;

    /// <param name="bundle">The folder USSR.vst3.</param>
    public PluginModule(string bundle)
    {
        _library = NativeLibrary.Load(BinaryIn(bundle));
        string entry = OperatingSystem.IsWindows() ? "InitDll" : "ModuleEntry";
        if (((delegate* unmanaged<nint, byte>)Export(entry))(_library) == 0)
            throw new InvalidOperationException($"{entry} failed.");
        nint first = ((delegate* unmanaged<nint>)Export("GetPluginFactory"))();
        _factory = Abi.Query(first, Abi.Factory3);
        Abi.Release(first);
        Classes = [.. Enumerable.Range(0, Abi.Call(_factory, 4)).Select(ReadClass)];
    }

    public IReadOnlyList<PluginClass> Classes { get; }

    /// <summary>The managed memory that the calling thread has ever allocated inside the module.</summary>
    public long ThreadAllocatedBytes
    {
        get
        {
            if (_threadAllocatedBytes == 0) _threadAllocatedBytes = Export("UssrThreadAllocatedBytes");
            return ((delegate* unmanaged<long>)_threadAllocatedBytes)();
        }
    }

    /// <summary>The module's managed memory after a full collection.</summary>
    public long LiveBytes => ((delegate* unmanaged<long>)Export("UssrLiveBytes"))();

    /// <summary>How long the module's collections have stopped its threads in all.</summary>
    public TimeSpan Paused => new(((delegate* unmanaged<long>)Export("UssrPausedTicks"))());

    public static string BinaryIn(string bundle) => Path.Combine(
        Path.GetFullPath(bundle), "Contents",
        OperatingSystem.IsWindows() ? "x86_64-win" : "x86_64-linux",
        Path.GetFileNameWithoutExtension(bundle.TrimEnd('/', '\\')) + (OperatingSystem.IsWindows() ? ".vst3" : ".so"));

    public void SetHostContext(HostInterface? context) =>
        Abi.Require(Abi.Call(_factory, 9, context?.Address ?? 0), "setHostContext");

    /// <summary>Makes and initialises an effect. The calling thread becomes its UI thread.</summary>
    public HostedPlugin Create(string name, string hostName = HostName, bool offersRunLoop = true)
    {
        nint component = 0;
        fixed (byte* classId = Abi.Bytes(Classes.Single(kind => kind.Name == name).Id), id = Abi.Bytes(Abi.Component))
        {
            var create = (delegate* unmanaged<nint, byte*, byte*, nint*, int>)Abi.Method(_factory, 6);
            Abi.Require(create(_factory, classId, id, &component), "createInstance");
        }
        return new HostedPlugin(this, component, hostName, offersRunLoop);
    }

    /// <summary>Makes the plugin's next block throw. Only the module of tests/Drills/Plugin can.</summary>
    public void ProvokeFault(HostedPlugin plugin) =>
        ((delegate* unmanaged<nint, void>)Export("UssrProvokeFault"))(plugin.Component);

    public void Dispose()
    {
        Abi.Release(_factory);
        ((delegate* unmanaged<byte>)Export(OperatingSystem.IsWindows() ? "ExitDll" : "ModuleExit"))();
        NativeLibrary.Free(_library);
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    // PClassInfoW, by its offsets.
    private PluginClass ReadClass(int index)
    {
        byte* info = stackalloc byte[696];
        Abi.Require(Abi.Call(_factory, 8, index, (nint)info), "getClassInfoUnicode");
        return new PluginClass(
            Id: Abi.Id(info),
            Category: Marshal.PtrToStringUTF8((nint)(info + 20))!,
            Name: new string((char*)(info + 52)),
            Subcategories: Marshal.PtrToStringUTF8((nint)(info + 184))!,
            Version: new string((char*)(info + 440)));
    }
}
