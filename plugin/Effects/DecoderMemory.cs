using Ussr.Dsp;
using Ussr.Dsp.Sidecars;
using Ussr.Link;
using Ussr.Plugin.Framework;

namespace Ussr.Plugin.Effects;

/// <summary>
/// What a decoder learns from the audio and a project keeps: the names, where the sidecar lies, and that there is data.
/// It travels both ways. A restored copy goes to the audio thread by reference, and news comes back by mailbox.
/// </summary>
internal sealed class DecoderMemory(PluginLink link)
{
    private const long FarthestOffset = 1L << 48;

    /// <summary>The phase is saved in these parts of a sample.</summary>
    private const int PhaseUnits = 1024;

    private readonly Lock _gate = new();
    private readonly Mailbox<News> _news = new();
    private Facts _latest = Facts.None;
    private volatile Facts _restored = Facts.None;
    private int _nameRevision;

    // The audio thread's own.
    private Facts? _adopted;
    private (int Names, SidecarPlace Place, bool ExpectsData) _posted;

    /// <summary>Changes whenever <see cref="Latest"/> has other names. Any thread.</summary>
    public int NameRevision => Volatile.Read(ref _nameRevision);

    /// <summary>Not for the audio thread.</summary>
    public Facts Latest
    {
        get
        {
            Collect();
            return _latest;
        }
    }

    /// <summary>Not for the audio thread.</summary>
    public void Restore(Facts facts)
    {
        lock (_gate)
        {
            bool isRenamed = !Latest.Names.Matches(facts.Names.All);

            // A copy, since the audio thread tells one restoration from the next by reference.
            _restored = _latest = facts with { };
            if (!isRenamed) return;
            facts.Names.ShowIn(link);
            Interlocked.Increment(ref _nameRevision);
        }
    }

    /// <summary>Takes in the audio thread's news. Not for that thread.</summary>
    public void Collect()
    {
        lock (_gate)
        {
            if (!_news.TryCollect() || !ReferenceEquals(_news.Collected.Basis, _restored)) return;
            News news = _news.Collected;
            bool isRenamed = !_latest.Names.Matches(news.Names);
            _latest = new Facts(isRenamed ? NameList.Of(news.Names) : _latest.Names, news.Place, news.ExpectsData);
            if (isRenamed) _latest.Names.ShowIn(link);
        }
    }

    /// <summary>Audio thread. Gives the decoder whatever has been restored since the last call.</summary>
    public void Teach(Decoder decoder)
    {
        Facts facts = _restored;
        if (ReferenceEquals(facts, _adopted)) return;
        _adopted = facts;
        NameList.Copy(facts.Names.All, decoder.Names);
        facts.Place.Restore(decoder);
        decoder.ExpectsData = facts.ExpectsData;
        _posted = Summary(decoder);
    }

    /// <summary>Audio thread. The next decoder to be taught is a new one.</summary>
    public void TeachAgain() => _adopted = null;

    /// <summary>Audio thread. Posts whatever the decoder has learnt since the last call.</summary>
    public void Learn(Decoder decoder)
    {
        if (Summary(decoder) == _posted) return;
        bool isRenamed = decoder.Names.Revision != _posted.Names;
        _posted = Summary(decoder);
        News news = _news.Draft;
        (news.Basis, news.Place, news.ExpectsData) = (_adopted, SidecarPlace.Of(decoder), decoder.ExpectsData);
        NameList.Copy(decoder.Names, news.Names);
        _news.Post();
        if (isRenamed) Interlocked.Increment(ref _nameRevision);
    }

    private static (int, SidecarPlace, bool) Summary(Decoder decoder) =>
        (decoder.Names.Revision, SidecarPlace.Of(decoder), decoder.ExpectsData);

    public sealed record Facts(NameList Names, SidecarPlace Place, bool ExpectsData)
    {
        public static Facts None { get; } = new(NameList.Empty, default, false);

        public static Facts Read(SavedState state) => new(
            NameList.Read(state, Format.MaxObjects),
            new SidecarPlace(
                state.Integer("sidecar.offset", -FarthestOffset, FarthestOffset),
                (double)state.Integer("sidecar.phase", -2 * PhaseUnits, 2 * PhaseUnits) / PhaseUnits),
            state.Integer("expects.data", 0, 1) == 1);

        public void Save(SavedState state)
        {
            Names.Save(state, Format.MaxObjects);
            state.Set("sidecar.offset", Math.Clamp(Place.OffsetSamples, -FarthestOffset, FarthestOffset));
            state.Set("sidecar.phase", (long)Math.Round(Place.PhaseSamples * PhaseUnits));
            state.Set("expects.data", ExpectsData ? 1 : 0);
        }
    }

    private sealed class News
    {
        /// <summary>The restoration that this builds on. News from before a later one is void.</summary>
        public Facts? Basis { get; set; }

        public ObjectNames Names { get; } = new();

        public SidecarPlace Place { get; set; }

        public bool ExpectsData { get; set; }
    }
}
