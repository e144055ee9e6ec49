using Ussr.Dsp;
using Ussr.Dsp.Format1;

namespace Ussr.Songs.Harm;

/// <summary>Each object's energy in each band over a whole song, and the part of it that its beams miss.</summary>
internal sealed class ObjectSpectra
{
    // A frame's bands may be coarser than the last one's, so sums are kept for each layout.
    private readonly Dictionary<BandLayout, (double Energy, double Missed)[,]> _sums = [];

    public void Add(SourceModel model)
    {
        if (!_sums.TryGetValue(model.Bands, out (double Energy, double Missed)[,]? sums))
            _sums[model.Bands] = sums = new (double, double)[Format.MaxObjects, model.Bands.Count];
        for (int band = 0; band < model.Bands.Count; band++)
        {
            Covariance inverse = model.Mix(band).Inverse();
            foreach (int index in model.Sounding)
            {
                // A Wiener filter takes out tr(C R⁻¹ C) of an object with covariance C.
                Image own = model[band, index];
                Image squared = own with
                {
                    MajorPower = own.MajorPower * own.MajorPower,
                    MinorPower = own.MinorPower * own.MinorPower,
                };
                sums[index, band].Energy += own.Power;
                sums[index, band].Missed += own.Power - inverse.TraceOfProduct(squared.Covariance);
            }
        }
    }

    /// <summary>An object's energy over its error, in dB; NaN if it never sounds.</summary>
    /// <param name="index">The object.</param>
    /// <param name="errorShares">For a frequency: the error as shares of the energy and of what is missed.</param>
    public double SdrDb(int index, Func<double, (double OfEnergy, double OfMissed)> errorShares)
    {
        double energy = 0, error = 0;
        foreach ((BandLayout bands, (double Energy, double Missed)[,] sums) in _sums)
        {
            for (int band = 0; band < bands.Count; band++)
            {
                (double ofEnergy, double ofMissed) = errorShares(bands.CentreHertz(band));
                int width = bands.End(band) - bands.Start(band);
                energy += width * sums[index, band].Energy;
                error += width * (ofEnergy * sums[index, band].Energy + ofMissed * sums[index, band].Missed);
            }
        }
        return 10 * Math.Log10(energy / Math.Max(error, 0));
    }
}
