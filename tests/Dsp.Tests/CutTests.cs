using System.Collections.Concurrent;

namespace Ussr.Dsp.Tests;

/// <summary>
/// A soloed vocal sings in the first half of an excerpt and rests in the second. So after a cut from one to the other,
/// all that is heard should have been muted.
/// </summary>
public class CutTests
{
    private const int Half = 88_000, Lead = 8192, Slice = 12_288, Window = 1024;

    private static readonly ConcurrentDictionary<(string, Delivery), Lazy<Excerpt>> Excerpts = [];

    public static MatrixTheoryData<string, Delivery> Cases { get; } =
        new(["beat", "britpop", "falcon69"], [Delivery.Bits24, Delivery.Bits16, Delivery.SidecarOnly]);

    [Theory]
    [MemberData(nameof(Cases))]
    [Slow]
    public void A_cut_lets_no_muted_object_through(string song, Delivery delivery)
    {
        Excerpt excerpt = Excerpt.Of(song, delivery);
        var random = new Random(1);
        double worstDb = double.NegativeInfinity;
        for (int trial = 0; trial < 40; trial++)
        {
            int cut = random.Next(Lead, Half), resume = random.Next(Half + 4096, 2 * Half - Slice);
            AudioClip slice = excerpt.Mix.Cut(resume..(resume + Slice));

            AudioClip heard = excerpt.Solo(excerpt.Mix.Cut((cut - Lead)..cut).Then(slice), cut - Lead).Cut(Lead..);

            double loudest = Windows(heard, Slice - 4096).Max();
            worstDb = Math.Max(worstDb, 10 * Math.Log10(loudest / (slice.Energy * Window / Slice)));
        }
        AssertAtLeast(15, -worstDb, "How far the band is down");
    }

    [Theory]
    [MemberData(nameof(Cases))]
    [Slow]
    public void A_fade_is_not_taken_for_a_cut(string song, Delivery delivery)
    {
        const int FadeSamples = 44_100;
        Excerpt excerpt = Excerpt.Of(song, delivery);
        int holes = 0;
        for (int start = 0; start < Half - Lead - Slice; start += 3001)
        {
            AudioClip faded = excerpt.Mix.Cut(start..(start + Lead + Slice)).Each(samples =>
                [.. samples.Select((x, n) => x * Math.Min(1, 1 - (double)(n - Lead) / FadeSamples))]);

            AudioClip heard = excerpt.Solo(faded, start, isMuted: true).Cut((Lead - 2048)..);

            holes += Enumerable.Range(0, 32).Any(n => heard.Cut((n * 256)..(n * 256 + 256)).Energy == 0) ? 1 : 0;
        }
        Assert.Equal(0, holes);
    }

    private static IEnumerable<double> Windows(AudioClip clip, int end) =>
        Enumerable.Range(0, end / 256).Select(step => clip.Cut((256 * step)..(256 * step + Window)).Energy);

    private sealed record Excerpt(AudioClip Mix, Decoder Decoder, int Vocal)
    {
        public static Excerpt Of(string name, Delivery delivery) =>
            Excerpts.GetOrAdd((name, delivery), _ => new(() => Encode(name, delivery))).Value;

        public AudioClip Solo(AudioClip played, int position, bool isMuted = false)
        {
            Decoder.Remix.SetSolo(Vocal, !isMuted);
            Decoder.Remix.SetMute(Vocal, isMuted);
            Decoder.SidecarOffsetSamples = 0;
            Decoder.Reset(position);
            return Decoded.Through(Decoder, played).Remix;
        }

        private static Excerpt Encode(string name, Delivery delivery)
        {
            var whole = Song.Read(Checkout.Shared($"songs/{name}"));
            Song song = whole.Each(stem => stem.Cut((whole.Length / 2 - Half)..(whole.Length / 2 + Half)));
            int vocal = Array.IndexOf(song.Names, "vocals");
            song.Stems[vocal] = song.Stems[vocal].Cut(..Half).Padded(0, Half);
            Encoded encoded = Encoded.From(song, new() { Delivery = delivery });
            var decoder = new Decoder(song.SampleRate)
            {
                Sidecar = delivery == Delivery.SidecarOnly ? Sidecar.Parse(encoded.Sidecar) : null,
            };
            return new Excerpt(encoded.Mix.Exported(delivery == Delivery.Bits16 ? 16 : 24), decoder, vocal);
        }
    }
}
