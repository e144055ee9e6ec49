using System.Runtime.InteropServices;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Vst3;

/// <summary>IEditController: parameters and the editor. UI thread, unless a method says otherwise.</summary>
internal static unsafe class EditController
{
    public static ComInterface Interface { get; } = new(
        [new Uid(0xDCD7BBE3, 0x7742448D, 0xA874AACC, 0x979C759E), PluginBase.Id],
        [
            .. PluginBase.Methods,
            // setComponentState, setState and getState: the component's state is the only one.
            (nint)(delegate* unmanaged<nint, nint, int>)&NothingToTransfer,
            (nint)(delegate* unmanaged<nint, nint, int>)&NothingToTransfer,
            (nint)(delegate* unmanaged<nint, nint, int>)&NothingToTransfer,
            (nint)(delegate* unmanaged<nint, int>)&GetParameterCount,
            (nint)(delegate* unmanaged<nint, int, ParameterInfo*, int>)&GetParameterInfo,
            (nint)(delegate* unmanaged<nint, uint, double, char*, int>)&GetParamStringByValue,
            (nint)(delegate* unmanaged<nint, uint, char*, double*, int>)&GetParamValueByString,
            (nint)(delegate* unmanaged<nint, uint, double, double>)&NormalizedParamToPlain,
            (nint)(delegate* unmanaged<nint, uint, double, double>)&PlainParamToNormalized,
            (nint)(delegate* unmanaged<nint, uint, double>)&GetParamNormalized,
            (nint)(delegate* unmanaged<nint, uint, double, int>)&SetParamNormalized,
            (nint)(delegate* unmanaged<nint, nint, int>)&SetComponentHandler,
            (nint)(delegate* unmanaged<nint, byte*, nint>)&CreateView,
        ]);

    private static ParameterSet Parameters(nint self) => ComObject.From<Instance>(self).Running.Parameters;

    private static int FlagsOf(ParameterTraits traits)
    {
        const int CanAutomate = 1 << 0, IsReadOnly = 1 << 1, IsList = 1 << 3, IsBypass = 1 << 16;
        return (traits.HasFlag(ParameterTraits.Automatable) ? CanAutomate : 0)
            | (traits.HasFlag(ParameterTraits.ReadOnly) ? IsReadOnly : 0)
            | (traits.HasFlag(ParameterTraits.List) ? IsList : 0)
            | (traits.HasFlag(ParameterTraits.Bypass) ? IsBypass : 0);
    }

    [UnmanagedCallersOnly]
    private static int NothingToTransfer(nint self, nint stream) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int GetParameterCount(nint self) => Parameters(self).All.Length;

    [UnmanagedCallersOnly]
    private static int GetParameterInfo(nint self, int index, ParameterInfo* info)
    {
        if (info == null || (uint)index >= Parameters(self).All.Length) return Result.InvalidArgument;
        try
        {
            Parameter parameter = Parameters(self).All[index];
            *info = new ParameterInfo
            {
                Id = parameter.Id,
                StepCount = parameter.StepCount,
                DefaultNormalized = parameter.DefaultNormalized,
                Flags = FlagsOf(parameter.Traits),
            };
            string title = parameter.Title;
            NativeText.Write(title, info->Title);
            NativeText.Write(title, info->ShortTitle);
            NativeText.Write(parameter.Unit, info->Unit);
            return Result.Ok;
        }
        catch (Exception error)
        {
            return Result.Failure(error);
        }
    }

    [UnmanagedCallersOnly]
    private static int GetParamStringByValue(nint self, uint id, double normalized, char* text)
    {
        if (text == null || Parameters(self).Find(id) is not { } parameter) return Result.InvalidArgument;
        try
        {
            NativeText.Write(parameter.ToText(parameter.ToPlain(normalized)), text);
            return Result.Ok;
        }
        catch (Exception error)
        {
            return Result.Failure(error);
        }
    }

    [UnmanagedCallersOnly]
    private static int GetParamValueByString(nint self, uint id, char* text, double* normalized)
    {
        if (text == null || normalized == null || Parameters(self).Find(id) is not { } parameter)
            return Result.InvalidArgument;
        try
        {
            if (!parameter.TryParse(NativeText.Read(text), out double plain)) return Result.False;
            *normalized = parameter.ToNormalized(plain);
            return Result.Ok;
        }
        catch (Exception error)
        {
            return Result.Failure(error);
        }
    }

    // Ardour converts values, both ways, on the audio thread.
    [UnmanagedCallersOnly]
    private static double NormalizedParamToPlain(nint self, uint id, double normalized) =>
        Parameters(self).Find(id)?.ToPlain(normalized) ?? normalized;

    [UnmanagedCallersOnly]
    private static double PlainParamToNormalized(nint self, uint id, double plain) =>
        Parameters(self).Find(id)?.ToNormalized(plain) ?? plain;

    [UnmanagedCallersOnly]
    private static double GetParamNormalized(nint self, uint id) => Parameters(self).Find(id)?.Normalized ?? 0;

    [UnmanagedCallersOnly]
    private static int SetParamNormalized(nint self, uint id, double normalized)
    {
        if (double.IsNaN(normalized) || Parameters(self).Find(id) is not { } parameter) return Result.InvalidArgument;
        try
        {
            // A read-only value comes back here as the host's echo of a report, and is by now the same or older.
            // That echo is the one call on the UI thread that a host without a run loop can be made to give.
            if (parameter.IsReadOnly) ComObject.From<Instance>(self).Host.AnnounceIfOnUiThread();
            else parameter.Normalized = normalized;
            return Result.Ok;
        }
        catch (Exception error)
        {
            return Result.Failure(error);
        }
    }

    [UnmanagedCallersOnly]
    private static int SetComponentHandler(nint self, nint handler) =>
        Instance.Call(self, handler, static (instance, handler) => instance.Host.SetHandler(handler));

    [UnmanagedCallersOnly]
    private static nint CreateView(nint self, byte* name)
    {
        try
        {
            bool isEditor = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name).SequenceEqual("editor"u8);
            return isEditor ? ComObject.From<Instance>(self).CreateView() : 0;
        }
        catch (Exception error)
        {
            Log.Write(error);
            return 0;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct ParameterInfo
    {
        public uint Id;
        public fixed char Title[NativeText.Capacity], ShortTitle[NativeText.Capacity], Unit[NativeText.Capacity];
        public int StepCount;
        public double DefaultNormalized;
        public int Group;
        public int Flags;
    }
}
