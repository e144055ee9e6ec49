using System.Text.Json.Nodes;

namespace Ussr.Songs.Projects.Drafts;

/// <summary>What a delivery is for, and the settings that suit that.</summary>
internal sealed record Purpose(string Title, string Description, string Folder, string Json)
{
    public static Purpose Download { get; } = new(
        "Download for remixers", "The best objects, hidden in the sound itself. They survive editing and retagging.",
        "download", """{ "format": "flac" }""");

    public static Purpose Web { get; } = new(
        "Web and phones", "Small files that play anywhere, with the objects beside the sound.",
        "web", """{ "format": "m4a", "ceiling": -1 }""");

    public static Purpose Player { get; } = new(
        "A page to remix on", "A folder to upload, with the songs and a player that works in any browser.",
        "player", """{ "format": "m4a", "ceiling": -1, "player": true }""");

    public static Purpose Cd { get; } = new(
        "CD", "The objects survive burning and ripping. There is less room for them, so they are rougher.",
        "cd", """{ "format": "wav", "bits": 16, "rate": 44100 }""");

    public static Purpose Untouched { get; } = new(
        "Untouched master", "Every sample as it was mastered, with the objects beside the sound.",
        "untouched", """{ "format": "flac", "embed": true }""");

    public static IReadOnlyList<Purpose> All { get; } = [Download, Web, Player, Cd, Untouched];

    /// <summary>A delivery for it that belongs to no project.</summary>
    public DeliveryDraft Sample => new(InFolder(Folder));

    public JsonObject InFolder(string folder)
    {
        JsonObject delivery = JsonNode.Parse(Json)?.AsObject() ?? [];
        delivery.Insert(0, "folder", folder);
        return delivery;
    }
}
