using Ussr.Files;

namespace Ussr.Fuzz;

/// <summary>
/// A parser under attack. A subclass called NameTarget is found by that name, both by run.sh, which fuzzes it with
/// AFL, and by the quick seeded tests.
/// </summary>
public abstract class FuzzTarget
{
    public static IEnumerable<string> Names => Types.Select(NameOf).Order();

    /// <summary>The most that one run may allocate, whatever lengths its input claims.</summary>
    protected virtual long MaxAllocatedBytes => 8 << 20;

    private static IEnumerable<Type> Types =>
        typeof(FuzzTarget).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(FuzzTarget)) && !type.IsAbstract);

    public static FuzzTarget Named(string name) =>
        (FuzzTarget)Activator.CreateInstance(Types.Single(type => NameOf(type) == name))!;

    /// <summary>Small, valid inputs to start from.</summary>
    public abstract IEnumerable<byte[]> Seeds();

    /// <summary>Any exception is a finding.</summary>
    public void Check(byte[] input)
    {
        Prepare();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Run(input);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Require(allocated <= MaxAllocatedBytes, $"{input.Length} bytes of input allocated {allocated}.");
    }

    /// <summary>Makes what all runs share, so that it is not charged to the first input.</summary>
    protected virtual void Prepare()
    {
    }

    /// <summary>Parses the input, and catches only the exceptions that the parser is meant to refuse it with.</summary>
    protected abstract void Run(byte[] input);

    /// <summary>Whether a reader of files has given a cause for not going on.</summary>
    protected static bool IsRefusal(Exception error) => error
        is InvalidDataException or TroubleException or InputException or EndOfStreamException or NotSupportedException;

    protected static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidOperationException(otherwise);
    }

    private static string NameOf(Type type) => type.Name[..^"Target".Length];
}
