using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Engine;

/// <summary>An effect with all that keeps it going in any plugin API. For the host's UI thread.</summary>
internal sealed class RunningEffect : IDisposable
{
    // Set to 1, it makes a state change only what it mentions.
    private const string PartialKey = "partial";

    private readonly string _name;
    private Worker? _worker;

    public RunningEffect(EffectClass kind, IHost host)
    {
        _name = kind.Name;
        Effect = kind.Create(host);
        Parameters = new ParameterSet(Effect.DeclareParameters());
        Renderer = new Renderer(Effect, Parameters, host);
    }

    public Effect Effect { get; }

    public ParameterSet Parameters { get; }

    public Renderer Renderer { get; }

    private IEnumerable<Parameter> Settings => Parameters.All.Where(parameter => !parameter.IsReadOnly);

    public void Start() => _worker ??= new Worker(Tend);

    public void Stop()
    {
        Renderer.Stop();
        _worker?.Dispose();
        _worker = null;
    }

    public byte[] SaveState() => Save().ToBytes(_name, Effect.StateVersion);

    /// <summary>Loads all of a state or, returning false, none of it.</summary>
    public bool LoadState(Func<int> readByte)
    {
        try
        {
            Load(SavedState.Read(readByte, _name, Effect.StateVersion));
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            Log.Write($"{_name} refused a saved state: {error.Message}.");
            if (error is NotSupportedException) Effect.RefusedNewerState();
            return false;
        }
    }

    public void Dispose()
    {
        Stop();
        Effect.Dispose();
        Heap.Forget(Renderer.Activity);
    }

    private static string Key(Parameter parameter) => $"param.{parameter.Id}";

    private SavedState Save()
    {
        var state = new SavedState();
        foreach (Parameter parameter in Settings) state.Set(Key(parameter), parameter.Normalized);
        Effect.Save(state);
        return state;
    }

    private void Load(SavedState state)
    {
        if (state.Integer(PartialKey, 0, 1) == 1) state.FillFrom(Save());
        double[] values = [.. Settings.Select(each => state.Normalized(Key(each), each.DefaultNormalized))];
        Effect.Load(state);
        foreach ((Parameter parameter, double normalized) in Settings.Zip(values)) parameter.Normalized = normalized;
        Renderer.ReloadParameters();
    }

    private void Tend()
    {
        if (Renderer.TakeFault() is { } fault)
            Log.Write($"{_name} is passing audio through after an internal error: {fault}");
        Effect.Tend();
        Heap.Tend();
    }
}
