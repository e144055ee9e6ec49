using System.Text;
using Ussr.Link;
using Ussr.Plugin.Effects;
using Ussr.Plugin.Framework;
using Ussr.Plugin.Vst3;

namespace Ussr.Plugin.Tests.Parts;

/// <summary>The effects as an editor sees them, with the test at the editor's end of the link.</summary>
public sealed class EditorRequestTests : IDisposable
{
    private readonly Host.ComponentHandler _handler = new();
    private Instance _plugin;
    private LinkedEffect _effect;
    private EditorLink _editor;

    public void Dispose()
    {
        _plugin.Release();
        _handler.Dispose();
    }

    [Fact]
    public void A_gesture_reaches_the_host_and_typed_text_reaches_the_project()
    {
        Open(EncoderEffect.Class);
        _editor.BeginEdit(1);
        _editor.PerformEdit(1, 0.5);
        _editor.EndEdit(1);
        _editor.Rename(2, "Flöte");
        _editor.ChooseSidecar("/music/song");
        _effect.Link.Deliver(_effect);

        Assert.Equal(
            [NoticeKind.BeginEdit, NoticeKind.PerformEdit, NoticeKind.EndEdit],
            _handler.Notices.Select(each => each.Kind));
        Assert.Equal("Flöte"u8.ToArray(), _editor.Name(2));
        Assert.Equal("/music/song.ussr", _editor.Sidecar.Path);
        Assert.Superset(
            new HashSet<string> { "param.1=0.5", "name.3=Flöte", "sidecar.path=/music/song.ussr" },
            Encoding.UTF8.GetString(_plugin.Running.SaveState()).Split('\n').ToHashSet());
    }

    [Fact]
    public void The_editor_learns_of_a_newer_state_until_another_is_loaded_or_the_user_goes_on()
    {
        Open(DecoderEffect.Class);
        bool IsShownAfter(string state)
        {
            _plugin.Running.LoadState(new MemoryStream(Encoding.UTF8.GetBytes(state)).ReadByte);
            return _editor.RefusedNewerState;
        }

        Assert.False(IsShownAfter(""));
        Assert.True(IsShownAfter("USSR Decoder state 2\nend\n"));
        Assert.False(IsShownAfter("USSR Decoder state 1\nend\n"));
        Assert.True(IsShownAfter("USSR Decoder state 2\nend\n"));
        _editor.BeginEdit(DecoderParameters.OutputGain.Id);
        _effect.Link.Deliver(_effect);
        Assert.False(_editor.RefusedNewerState);
    }

    [Fact]
    public void An_audition_is_heard_live_and_never_in_a_render()
    {
        Open(EncoderEffect.Class);
        Stereo delayed = Song.Mix.Delayed(_effect.LatencySamples).Middle();
        Assert.InRange(Play(Song.Mix, ProcessMode.Realtime, Audition.Watermark).Middle().Peak, 0, delayed.Peak / 30);
        AssertClose(delayed, Play(Song.Mix, ProcessMode.Offline, Audition.Watermark).Middle(), 35);
    }

    [Fact]
    public void An_open_editor_sees_the_decoders_names_and_meters_and_can_compare_with_the_original()
    {
        Open(DecoderEffect.Class);
        _plugin.Running.Parameters.Find(DecoderParameters.Objects[0].Mute.Id).Normalized = 1;
        Stereo original = Song.Bounce.Delayed(DecoderLatency).Middle();
        AssertSame(original, Play(Song.Bounce, ProcessMode.Realtime, Audition.OriginalMix).Middle());
        Stereo rendered = Play(Song.Bounce, ProcessMode.Offline, Audition.OriginalMix).Middle();
        Assert.InRange(rendered.SdrAgainst(original), 3, 9);

        _effect.Tend();
        Assert.Equal("bass"u8.ToArray(), _editor.Name(1));
        Assert.InRange(_editor.TakePeak(1) / Song.Stems[1].Peak, 0.8, 1.5);
        Assert.Equal(0, _editor.TakePeak(9));
    }

    [Fact]
    public void Notes_go_from_the_encoders_editor_into_the_project_and_from_a_song_to_the_decoders_editor()
    {
        var notes = new Dsp.ArtistNotes(terms: "Mine.");
        Open(EncoderEffect.Class);
        _editor.ChooseNotes(notes);
        _effect.Link.Deliver(_effect);
        Assert.Equal(notes, _editor.ChosenNotes);
        Assert.Contains("notes=AgUATWluZS4=", Encoding.UTF8.GetString(_plugin.Running.SaveState()).Split('\n'));
        _plugin.Release();

        Open(DecoderEffect.Class);
        using HostedPlugin encoder = NewEncoder();
        Assert.True(encoder.LoadState(PartialState(EncoderName, "notes=AgUATWluZS4=")));
        using var player = new Player(encoder, Song.Rate);
        Play(player.Bounce(Song.Inputs).Rounded(24), ProcessMode.Realtime, Audition.None);
        Assert.Equal(notes, _editor.Notes);
    }

    private void Open(EffectClass kind)
    {
        _plugin = new Instance(kind, default);
        _plugin.Host.SetHandler(new HostObject(_handler.Address));
        _effect = (LinkedEffect)_plugin.Effect;
        _editor = new EditorLink(_effect.Link.Address);
    }

    private unsafe Stereo Play(Stereo input, ProcessMode mode, Audition audition)
    {
        const int BlockSamples = 500;
        Stereo audio = input[..];
        _plugin.Renderer.Prepare(Song.Rate);
        void** channels = stackalloc void*[2];
        var bus = new BusBuffers { ChannelCount = 2, Channels = channels };
        var data = new ProcessData { Mode = mode, SampleSize = SampleSize.Double, SampleCount = BlockSamples };
        data.InputCount = data.OutputCount = 1;
        data.Inputs = data.Outputs = &bus;
        fixed (double* left = audio.Left, right = audio.Right)
        {
            for (int start = 0; start < audio.Length; start += BlockSamples)
            {
                _editor.Hold(audition);
                _effect.OnIdle();
                channels[0] = left + start;
                channels[1] = right + start;
                Assert.True(_plugin.Renderer.Render(_plugin.Block.Of(&data)));
            }
        }
        return audio;
    }
}
