using System.Collections.ObjectModel;
using System.Text.Json.Nodes;
using CommunityToolkit.Mvvm.ComponentModel;
using Ussr.Files;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;
using Ussr.Ui.ViewModels;

namespace Ussr.Studio.Deliveries;

/// <summary>One of the project's deliveries, with its details.</summary>
internal sealed partial class DeliveryRow : Row
{
    private readonly Document _document;
    private readonly DeliveriesPage _page;
    private readonly int _index;

    public DeliveryRow(Document document, DeliveriesPage page, int index)
    {
        (_document, _page, _index) = (document, page, index);
        Delivery = document.Draft.Deliveries[index];
        Options = [.. DeliveryOption.All.Select(option => new OptionRow(this, option))];
    }

    public DeliveryDraft Delivery { get; private set; }

    public string Title => Delivery.Purpose.Title;

    public string Summary => Words.Joined(
        Options.Where(option => option.IsNotable).Select(option => option.Value).Append(_page.SizeOf(Delivery)));

    public string Folder
    {
        get => Delivery.Folder;
        set => Set("folder", value.Trim());
    }

    public IReadOnlyList<Warning> Warnings => Delivery.Obstacle switch
    {
        null => [],
        { Trouble: Trouble.NoLossyCoder } =>
            [new(Tone.Fault, "This delivery needs ffmpeg, which is not installed.", Warning.HowToGetFfmpeg)],
        var obstacle => [Warning.Of(obstacle)],
    };

    public ObservableCollection<OptionRow> Options { get; }

    [ObservableProperty]
    public partial bool ShowsDetails { get; set; }

    public IReadOnlyList<Choice> Menu =>
    [
        new("Add another for this purpose", () => _document.Edit(project => project.AddDelivery(Delivery.Purpose))),
        new("Remove", () => _document.Edit(project => project.RemoveDelivery(_index))),
    ];

    public void Set(string key, JsonNode? value) =>
        _document.Edit(project => project.Deliveries[_index].Set(key, value));

    public override void Refresh()
    {
        Delivery = _document.Draft.Deliveries[_index];
        foreach (OptionRow option in Options) option.Refresh();
        base.Refresh();
    }
}

/// <summary>One of a delivery's details.</summary>
internal sealed class OptionRow(DeliveryRow owner, DeliveryOption option) : Row
{
    public string Title => option.Title;

    public string Hint => option.Hint;

    public bool Applies => option.Applies(owner.Delivery);

    /// <summary>Whether it belongs in a line that sums the delivery up.</summary>
    public bool IsNotable => Applies && Json is not null && option.IsSummed;

    /// <summary>A project that was typed may have a value that is not on offer.</summary>
    public string Value =>
        Values.Where(value => value.Json == Json).Select(value => value.Label).FirstOrDefault(Json) ?? "";

    public IReadOnlyList<Choice> Choices => [.. Values.Select(value =>
        new Choice(value.Label, () => owner.Set(option.Key, value.Json is null ? null : JsonNode.Parse(value.Json)))
        {
            IsChosen = value.Json == Json,
        })];

    private IEnumerable<(string Label, string? Json)> Values => option.Values(owner.Delivery);

    private string? Json =>
        owner.Delivery.ValueOf(option.Key)?.ToLowerInvariant() is var json and not "false" ? json : null;
}
