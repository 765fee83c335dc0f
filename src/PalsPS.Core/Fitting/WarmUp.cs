using System.Security.Cryptography;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using PalsPS.Spectra.Tables;

namespace PalsPS.Fitting;

/// <summary>
/// Vector code cannot be precompiled for an unknown processor. A throw-away fit on a spare core has it compiled
/// while the host is still starting.
/// </summary>
internal static class WarmUp
{
    public static void Run()
    {
        double[] counts = new double[64];

        // A background, and one decay behind a rising edge.
        for (int i = 0; i < counts.Length; i++)
        {
            double edge = 1 / (1 + Math.Exp(20 - 2 * i));
            counts[i] = Math.Round(20 + 2000 * Math.Exp(-i / 8.0) * edge);
        }

        PalsConfig config = ConfigReader.Parse(
            "[spectrum]\nchannel_width = 0.05\n[sample]\ntau = 0.4\n[fit]\nmethod = trf",
            "warm-up"
        );
        Fitter.Fit(CountRules.Wrap("warm-up", counts, null), config);
        SHA256.HashData([0]);
        var lines = new Lines("warm-up", "1\n2\n");
        new NumberTable(ref lines).CountsByRows();
    }
}
