namespace Ussr.Ui.ViewModels;

internal static class Clock
{
    /// <summary>A place on the host's timeline, in minutes and whole seconds. A pre-roll counts as the start.</summary>
    public static string Text(double seconds)
    {
        long whole = (long)Math.Max(seconds, 0);
        return $"{whole / 60}:{whole % 60:00}";
    }
}
