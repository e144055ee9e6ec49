using System.Text;
using Ussr.Files;
using Ussr.Files.Output;

namespace Ussr.Cli.Shell;

/// <summary>Everything that the program prints passes here, so that no name or tag can steer the terminal.</summary>
internal static class Terminal
{
    private static readonly HashSet<string> Warnings = [];

    /// <summary>Windows would print names in an old code page, which lacks most scripts.</summary>
    public static void Prepare()
    {
        if (!OperatingSystem.IsWindows())
            return;
        // UTF-16 goes straight to a console, and leaves its code page as the shell had it.
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
            Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });
        if (Console.IsErrorRedirected)
            Console.SetError(new StreamWriter(Console.OpenStandardError()) { AutoFlush = true });
    }

    public static void Say(string line = "") => Console.Out.WriteLine(SafeNames.Printable(line));

    public static void Row(string label, string value) => Say($"  {label,-11} {value}");

    /// <summary>Prints values under each other, with the label beside the first.</summary>
    public static void Rows(string label, IEnumerable<string> values)
    {
        foreach ((int index, string value) in values.Index())
            Row(index == 0 ? label : "", value);
    }

    public static void Complain(string message) => Console.Error.WriteLine($"ussr: {SafeNames.Printable(message)}");

    /// <summary>Prints each warning once, though it comes with the progress and again in the report.</summary>
    public static void Warn(params IEnumerable<string> messages)
    {
        foreach (string message in messages.Where(Warnings.Add))
            Complain($"note: {message}");
    }

    public static void Warn(IEnumerable<Remark> remarks) => Warn(remarks.Select(Advice.For));

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
