using System.Text.Json.Nodes;

namespace Ussr.Songs.Projects.Drafts;

/// <summary>
/// Changes a project's JSON by its own rules: one value stands for a list, and what is usual is left out.
/// </summary>
internal static class JsonEdits
{
    public static void Put(this JsonObject owner, string key, JsonNode? value)
    {
        if (value is null or JsonArray { Count: 0 } or JsonObject { Count: 0 })
            owner.Remove(key);
        else
            owner[key] = value;
    }

    public static void Put(this JsonObject owner, string key, bool isOn) =>
        owner.Put(key, isOn ? (JsonNode)true : null);

    public static void Put(this JsonObject owner, string key, IEnumerable<string> texts) =>
        owner.Put(key, new JsonArray([.. texts.Select(text => (JsonNode)text)]));

    public static JsonArray ListAt(this JsonObject owner, string key) => owner[key] as JsonArray
        ?? (JsonArray)(owner[key] = owner[key] is { } one ? new JsonArray(one.DeepClone()) : []);

    public static string[] TextsAt(this JsonObject owner, string key) =>
        owner[key] is JsonArray list ? [.. list.GetValues<string>()]
        : owner[key] is { } one ? [one.GetValue<string>()] : [];

    /// <summary>Changes each text under a key, and leaves its form as it is.</summary>
    public static void ChangeTexts(this JsonObject owner, string key, Func<string, string> change)
    {
        if (owner[key] is JsonArray)
            owner.Put(key, owner.TextsAt(key).Select(change));
        else if (owner[key] is { } one)
            owner[key] = change(one.GetValue<string>());
    }
}
