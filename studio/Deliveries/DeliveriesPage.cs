using System.Collections.ObjectModel;
using Ussr.Songs.Projects.Drafts;
using Ussr.Studio.Shell;
using Ussr.Studio.Stems;

namespace Ussr.Studio.Deliveries;

/// <summary>The forms that the songs are released in, and those that could be added.</summary>
internal sealed class DeliveriesPage(Document document, Surveyor surveyor) : Row
{
    public ObservableCollection<DeliveryRow> Chosen { get; } = [];

    public ObservableCollection<PurposeCard> Purposes { get; } = [];

    public override void Refresh()
    {
        Fill(Purposes, Purpose.All.Count, index => new PurposeCard(document, this, Purpose.All[index]));
        Fill(Chosen, document.Draft.Deliveries.Count, index => new DeliveryRow(document, this, index));
        base.Refresh();
    }

    /// <summary>Of all the songs together; empty until their lengths are known.</summary>
    public string SizeOf(DeliveryDraft delivery)
    {
        long bytes = surveyor.Songs.Sum(song => song is { Contents: { } contents, Seconds: { } seconds }
            ? delivery.EstimateBytes(seconds, contents.SampleRate, Math.Min(song.Objects.Count, Dsp.Format.MaxStems))
            : 0);
        return bytes == 0 ? "" : $"About {Words.Size(bytes)}";
    }
}

/// <summary>A purpose, which is switched on while any delivery serves it.</summary>
internal sealed class PurposeCard(Document document, DeliveriesPage page, Purpose purpose) : Row
{
    public string Title => purpose.Title;

    public string Description => purpose.Description;

    public string Size => page.SizeOf(Serving(document.Draft).FirstOrDefault().Item ?? purpose.Sample);

    public bool NeedsFfmpeg => purpose.Sample.Obstacle is not null;

    public bool IsChosen
    {
        get => Serving(document.Draft).Any();
        set => document.Edit(project =>
        {
            if (value == IsChosen) return;
            foreach ((int index, _) in Serving(project).Reverse()) project.RemoveDelivery(index);
            if (value) project.AddDelivery(purpose);
        });
    }

    private IEnumerable<(int Index, DeliveryDraft Item)> Serving(ProjectDraft project) =>
        project.Deliveries.Index().Where(delivery => delivery.Item.Purpose == purpose);
}
