using System.Text.RegularExpressions;

namespace Ussr.Installer.Tests;

public sealed partial class ManualTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string[] pages =
        [
            .. Directory.GetFiles(Checkout.Root, "*.md"),
            .. Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories),
        ];

        IEnumerable<string> broken =
            from page in pages
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups["file"].Value is "" ? page : Path.Combine(page, "..", link.Groups["file"].Value)
            where !Has(Path.GetFullPath(file), link.Groups["heading"].Value)
            select $"{Path.GetRelativePath(Checkout.Root, page)}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    private static bool Has(string file, string heading) => File.Exists(file)
        && (heading == "" || File.ReadLines(file).Where(line => line.StartsWith('#')).Select(Anchor).Contains(heading));

    private static string Anchor(string heading) =>
        Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"(?:\]\(|src="")(?!http)(?<file>[\w./-]*)(?:#(?<heading>[\w-]+))?[)""]")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
