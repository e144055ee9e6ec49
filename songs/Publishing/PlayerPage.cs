using System.Text;
using System.Text.Json;
using Ussr.Files;
using Ussr.Songs.Pages;

namespace Ussr.Songs.Publishing;

/// <summary>A song as the page lists it. Its files are named as they are in the page's folder.</summary>
internal sealed record ListedSong(string Title, string Song, string? Sidecar, string? Lyrics);

/// <summary>The built player, which is given a title, a preview for links and a list of songs.</summary>
internal sealed class PlayerPage
{
    private const string TitleElement = "<title>USSR Player</title>";

    private readonly string _html;

    private PlayerPage(string html) => _html = html;

    public static PlayerPage Load()
    {
        using var reader = new StreamReader(typeof(PlayerPage).Assembly.GetManifestResourceStream("player.html")
            ?? throw new InputException(
                "This build of USSR has no player to publish, because Node was missing when it was built. " +
                "Install Node 20.19 or later and build USSR again, or use a released package."));
        return new PlayerPage(reader.ReadToEnd());
    }

    public byte[] With(string title, string artist, string? cover, Uri? address, IReadOnlyList<ListedSong> songs)
    {
        string invitation = songs.Count == 1 ? "Remix it as you listen." : $"{songs.Count} songs to remix.";
        string? picture = cover is null ? null : address?.AbsoluteUri + Uri.EscapeDataString(cover);
        (string Property, string? Content)[] preview =
        [
            ("og:type", songs.Count == 1 ? "music.song" : "music.album"),
            ("og:title", title),
            ("og:description", artist is "" ? invitation : $"{artist} · {invitation}"),
            ("og:url", address?.AbsoluteUri),
            ("og:image", picture),
        ];
        string head = string.Join('\n', (string[])
        [
            $"<title>{Page.Encode(title)}</title>",
            .. preview.Where(each => each.Content is not null)
                .Select(each => $"<meta property=\"{each.Property}\" content=\"{Page.Encode(each.Content!)}\">"),
            "<meta name=\"twitter:card\" content=\"summary\">",
            $"<script type=\"application/json\" id=\"album\">{Json(title, songs)}</script>",
        ]);
        int at = _html.IndexOf(TitleElement, StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(_html[..at] + head + _html[(at + TitleElement.Length)..]);
    }

    /// <summary>The writer escapes all that means something in HTML, so no title can end the element.</summary>
    private static string Json(string title, IReadOnlyList<ListedSong> songs)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            void WriteAddress(string key, string? name)
            {
                if (name is not null)
                    json.WriteString(key, Uri.EscapeDataString(name));
            }

            json.WriteStartObject();
            json.WriteString("title", title);
            json.WriteStartArray("songs");
            foreach (ListedSong song in songs)
            {
                json.WriteStartObject();
                json.WriteString("title", song.Title);
                WriteAddress("song", song.Song);
                WriteAddress("sidecar", song.Sidecar);
                WriteAddress("lyrics", song.Lyrics);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        return Encoding.ASCII.GetString(text.ToArray());
    }
}
