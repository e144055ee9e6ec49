using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.VisualTree;

namespace Ussr.Studio.Tests;

[Slow]
public sealed class TourTests
{
    [Fact]
    public void Every_control_of_every_screen_has_a_name_and_is_reached_by_the_keyboard() => Screen.Open(screen =>
    {
        Inspect(screen, "empty");
        Sounds.Song(screen.Folder["Night Drive/01 Harbour"], "beat", seconds: 12);
        Sounds.Song(screen.Folder["Night Drive/02 Low Tide"]);
        screen.Drop(screen.Folder["Night Drive"]);
        Inspect(screen, "songs");
        screen.Click("The song's details");
        screen.Click("More for acoustic", "Leave out");
        screen.Click("More for guitar2", "Group with");
        screen.Save("menu");
        screen.Click("guitar1");
        Inspect(screen, "details");
        screen.Click("Take in acoustic");

        screen.Click("Deliveries", "Web and phones", "Details of Web and phones");
        Inspect(screen, "deliveries");
        screen.Click("Listen");
        Inspect(screen, "unreleased");

        screen.Desktop.Answers.Enqueue(screen.Folder["Night Drive/Night Drive.json"]);
        screen.Press(screen.Find<Button>("Release"));
        screen.Until(() => screen.Workspace.Activities is [{ Fraction: > 0.4 }]);
        screen.Save("busy");
        screen.Settle();
        Inspect(screen, "files");

        screen.Click("Listen to 01 Harbour, Download for remixers");
        Inspect(screen, "listen");
        screen.Click("Play the worst moment");
        screen.Speaker.Take(Sounds.Rate);
        screen.Click("Save as a preset…");
        Inspect(screen, "question");
        screen.Key(PhysicalKey.Escape);
        (screen.Window.Width, screen.Window.Height) = (screen.Window.MinWidth, screen.Window.MinHeight);
        foreach (string page in screen.Workspace.Tabs.Select(tab => tab.Title))
        {
            screen.Click(page);
            Inspect(screen, $"small-{page}".ToLowerInvariant());
        }
    });

    private static void Inspect(Screen screen, string picture)
    {
        screen.Save(picture);
        Control[] controls = [.. screen.All<Control>().Where(one => one.Focusable && one.IsEffectivelyEnabled)];
        Assert.All(controls, control =>
            Assert.Matches(@"^(?!Avalonia|Ussr\.)\w", Screen.NameOf(control) ?? $"{control}"));

        // Within a list, the arrow keys lead on.
        HashSet<Control> reached = [];
        for (int press = 0; press < 2 * controls.Length; press++)
        {
            screen.Window.KeyPressQwerty(PhysicalKey.Tab, default);
            if (screen.Window.FocusManager.GetFocusedElement() is Control focused) reached.Add(focused);
        }
        Assert.Empty(controls.Except(reached).Where(one => one.FindAncestorOfType<ListBox>(includeSelf: true) is null)
            .Select(Screen.NameOf));
    }
}
