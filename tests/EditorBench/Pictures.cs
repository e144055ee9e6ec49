using Ussr.Link;

namespace Ussr.EditorBench;

/// <summary>Makes the manual's pictures of the built editors, as they play the built-in song.</summary>
internal static class Pictures
{
    private const int FirstRowMiddle = 110, RowHeight = 44;

    /// <summary>Long enough to fill the encoder's graph, and it ends where the whole band plays.</summary>
    private static readonly TimeSpan Playing = TimeSpan.FromSeconds(31);

    public static void Make(Studio studio)
    {
        using var host = new NativeHost(studio);
        int decoder = host.Add(EffectSpec.Decoder, studio.Takes.Mix);
        (int Index, double Decibels, double Pan)[] moves = [(1, -10, 0), (2, 4.5, 25), (3, 3, 55), (4, -3, -40)];
        foreach ((int index, double decibels, double pan) in moves)
        {
            ObjectParameters moved = DecoderParameters.Objects[index];
            host.Ask($"automate {decoder} {moved.Gain.Id} {moved.Gain.ToNormalized(decibels)}");
            host.Ask($"automate {decoder} {moved.Pan.Id} {moved.Pan.ToNormalized(pan)}");
        }
        host.Ask($"automate {decoder} {DecoderParameters.Objects[5].Mute.Id} 1");
        host.Open(decoder);
        Thread.Sleep(Playing / 3);
        Save(studio, EffectSpec.Decoder, "decoder");
        host.Ask($"close {decoder}");

        host.Open(host.Add(EffectSpec.Encoder, studio.Takes.Stems));
        Thread.Sleep(Playing / 3);
        foreach ((int row, string name) in studio.Takes.Names.Index())
        {
            studio.Run("xdotool", "xdotool", $"mousemove 100 {FirstRowMiddle + row * RowHeight} click 1".Split(' '));
            studio.Run("xdotool", "xdotool", "type", name + "\r");
        }
        studio.Run("xdotool", "xdotool", "mousemove", "2000", "1000");
        Thread.Sleep(Playing * 2 / 3);
        Save(studio, EffectSpec.Encoder, "encoder");
    }

    private static void Save(Studio studio, EffectSpec effect, string name)
    {
        (int width, int height) = effect.EditorSizes.Initial;
        studio.Run(
            "import", "imagemagick", "-silent", "-window", "root", "-crop", $"{width}x{height}+0+0", "+repage",
            "-strip", "png24:" + Path.Join(Checkout.Root, "docs", "images", $"{name}.png"));
    }
}
