using Ussr.Dsp.Description;
using Ussr.Dsp.Format1;
using Ussr.Dsp.Frames;
using Ussr.Dsp.Match.Filter;
using Ussr.Dsp.Match.Stems;
using Ussr.Dsp.Numerics;
using Ussr.Dsp.Transforms;
using static Ussr.Dsp.Format;
using static Ussr.Dsp.Match.Tuning.Remainder;

namespace Ussr.Dsp.Match;

/// <summary>Makes a frame's objects, which add up to the master: the stems, and whatever they leave as Rest.</summary>
internal sealed class SceneBuilder(History<float> master, StemHistory stems)
{
    private readonly RemainderSharer _sharer = new();
    private readonly Stft _stft = new();
    private readonly StereoBuffer<float> _frame = new(FrameSamples), _restOverlap = new(FrameSamples);
    private readonly StereoBuffer<float> _next = new(FrameSamples);
    private readonly Spectrum _nextSpectrum = new();
    private ObjectSet _sounded;

    /// <summary>The largest sample of each stem as it came, and of Rest.</summary>
    public float[] Peaks { get; } = new float[MaxObjects];

    /// <summary>Each stem as it came, in the last scene that was not taken from the model.</summary>
    public StereoImage[] Images { get; } = new StereoImage[MaxStems];

    public void Reset()
    {
        _sharer.Reset();
        _restOverlap.Clear();
        Array.Clear(Peaks);
        _sounded = default;
    }

    /// <summary>Takes the stems as they came.</summary>
    public void BuildPlain(Scene scene, long start, int leadSamples)
    {
        Begin(scene, start);
        foreach (int stem in stems.Heard)
        {
            stems[stem].Read(start - leadSamples, _frame);
            Peaks[stem] = _frame.Peak();
            Images[stem] = StereoImage.Of(_frame);
            AddStem(scene, stem);
            LookAhead(scene, stem, start - leadSamples, MixMatrix.Unchanged);
        }
        scene.Rest.SubtractFrom(scene.Mix);
        AddRest(scene);
    }

    /// <summary>Takes the stems at the levels and pans that have just been fitted to this frame.</summary>
    public void BuildPlaced(Scene scene, long start, DirectFit fit, ReadOnlySpan<int> leads)
    {
        Begin(scene, start);
        foreach (int stem in stems.Heard)
        {
            stems[stem].Read(start - leads[stem], _frame);
            Peaks[stem] = _frame.Peak();
            Images[stem] = StereoImage.Of(_frame);
            fit.Matrices[stem].Apply(_frame);
            AddStem(scene, stem);
            LookAhead(scene, stem, start - leads[stem], fit.Matrices[stem]);
            scene.MatchErrors[stem] = fit.MissedShare * scene.Powers[stem];
        }
        scene.Rest.SubtractFrom(scene.Mix);
        AddRest(scene);
    }

    /// <summary>Takes the stems from the model.</summary>
    public void BuildMatched(Scene scene, long start, ChainModel model, FilterKeeper filters)
    {
        Begin(scene, start);
        foreach (int stem in model.Applied)
        {
            stems[stem].Read(start - model.Mixing.Leads[stem], _frame);
            Peaks[stem] = _frame.Peak();
            model.Objects[stem].Read(start, _frame);
            AddStem(scene, stem);
            LookAhead(scene, stem, start - model.Mixing.Leads[stem], model.Mixing.InMaster(stem));
        }
        scene.Rest.SubtractFrom(scene.Mix);
        _sharer.Share(scene, model, filters);
        AddRest(scene);
    }

    /// <summary>Lists the objects that have sounded or have a name.</summary>
    public void List(Scene scene, ObjectNames names)
    {
        _sounded |= scene.Described;
        scene.Present = _sounded;
        for (int stem = 0; stem < MaxStems; stem++)
        {
            if (!names.Utf8(stem).IsEmpty)
                scene.Present = scene.Present.With(stem);
        }
    }

    private void Begin(Scene scene, long start)
    {
        master.Read(start, _frame);
        _stft.Analyse(_frame, scene.Mix);
        scene.Rest.Clear();
        scene.Sounding = default;
        scene.Onsets.Clear();
        Array.Clear(scene.Powers);
        Array.Clear(scene.MatchErrors);
    }

    private void AddStem(Scene scene, int stem)
    {
        Spectrum spectrum = scene.Objects[stem];
        _stft.Analyse(_frame, spectrum);
        scene.Attacks[stem] = AttackFinder.Find(_frame);
        if (Admit(scene, stem, ObjectDescription.FloorPower / HopSamples))
            scene.Rest.Add(spectrum);
    }

    /// <summary>Notes a stem that strikes just after the frame that has just been added.</summary>
    private void LookAhead(Scene scene, int stem, long stemStart, MixMatrix inMix)
    {
        stems[stem].Read(stemStart + HopSamples, _next);
        if (!(_next.Peak() > Onsets.Jump * Peaks[stem]) || !(scene.Mix.Power > Quiet.SilentPower))
            return;
        inMix.Apply(_next);
        _stft.Analyse(_next, _nextSpectrum);
        if (!(_nextSpectrum.Power > Onsets.LeastShare * scene.Mix.Power))
            return;
        scene.Onsets.Add(stem, _nextSpectrum, scene.Mix);
        scene.Attacks[stem] = AttackFinder.Find(_frame, coming: (float)_nextSpectrum.Power);
    }

    private void AddRest(Scene scene)
    {
        _restOverlap.AdvanceOneHop();
        bool sounds = Admit(scene, RestIndex, LeastRestShare * scene.Mix.Power + PlainSumWatch.RoundingPower);
        if (sounds)
            _stft.Synthesise(scene.Rest, _restOverlap);
        Peaks[RestIndex] = sounds || Peaks[RestIndex] > 0 ? _restOverlap.Peak() : 0;
    }

    private static bool Admit(Scene scene, int index, double leastPower)
    {
        double power = scene.Objects[index].Power;
        if (!(power > leastPower))
            return false;
        scene.Sounding = scene.Sounding.With(index);
        scene.Powers[index] = power;
        return true;
    }
}
