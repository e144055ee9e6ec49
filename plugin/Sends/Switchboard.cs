namespace Ussr.Plugin.Sends;

/// <summary>
/// Knows every send and encoder in the process. VST3 has no word for a project, so whose a send is has to be guessed
/// until it has played: from the encoder's id that it was saved with, and from the order in which they were made. Where
/// that guess is wrong, the audio corrects it (<see cref="Likeness"/>). Not for the audio thread.
/// </summary>
internal static class Switchboard
{
    private static readonly Lock Gate = new();

    /// <summary>Senders and receivers, from the oldest.</summary>
    private static readonly List<object> Members = [];

    public static void Add(object member) => Change(() => Members.Add(member));

    public static void Remove(object member) => Change(() => Members.Remove(member));

    /// <summary>Changes a send or an encoder, and works out again who hears whom.</summary>
    public static void Change(Action change)
    {
        lock (Gate)
        {
            change();
            Sender[] senders = [.. Members.OfType<Sender>()];
            Receiver[] receivers = [.. Members.OfType<Receiver>()];
            foreach (Receiver receiver in receivers) receiver.Connect(senders, hasRivals: receivers.Length > 1);
            foreach (Sender sender in senders)
                if (sender.Proven is { } tap && !receivers.Contains(tap.Receiver)) sender.TryPass(tap, null);
            Guess(senders, receivers);
        }
    }

    /// <summary>
    /// A host makes a project's plugins one after another, the master's either first or last. So sends go to the
    /// encoder that was made before them if that has no stems yet, and otherwise to the one made after them. Saved
    /// sends choose first, among the encoders with their id: there are several when projects began as one template.
    /// </summary>
    private static void Guess(Sender[] senders, Receiver[] receivers)
    {
        HashSet<Receiver?> served = [.. senders.Select(sender => sender.Proven?.Receiver)];
        foreach (var neighbours in senders.GroupBy(sender => Choice(sender, receivers)).OrderBy(each => each.Key.IsNew))
        {
            (_, Receiver? before, Receiver? after) = neighbours.Key;
            bool isTaken = before is null || before.Seating.HasSidechains || served.Contains(before);
            Receiver? chosen = isTaken ? after ?? before : before;
            if (neighbours.Any(sender => sender.Proven is null)) served.Add(chosen);
            foreach (Sender sender in neighbours) sender.Guess = chosen?.TapOf(sender);
        }
    }

    // A send whose encoder is gone, as on a track taken from another project, is like a new one.
    private static (bool IsNew, Receiver? Before, Receiver? After) Choice(Sender sender, Receiver[] receivers)
    {
        Receiver[] named = Array.FindAll(receivers, receiver => receiver.Id == sender.SavedEncoderId);
        Receiver[] candidates = named.Length > 0 ? named : receivers;
        int older = candidates.Count(receiver => Members.IndexOf(receiver) < Members.IndexOf(sender));
        return (named.Length == 0, candidates.ElementAtOrDefault(older - 1), candidates.ElementAtOrDefault(older));
    }
}
