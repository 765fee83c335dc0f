using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;

namespace PalsPS.Benchmarks;

/// <summary>A metal under a resolution with tails, whose time zero drifts.</summary>
internal static class Simulated
{
    public static PalsConfig Truth(
        int channels,
        double shift = 0,
        string tails = "left_tail = 0.05\nright_tail = 0.05",
        double fwhm = 0.2
    ) =>
        ConfigReader.Parse(
            FormattableString.Invariant(
                $"""
[spectrum]
channel_width = {20.48 / channels}
[simulation]
channels = {channels}
[sample]
tau = 0.16, 0.38
intensity = 0.6, 0.4
[resolution]
fwhm = {fwhm}
shift = {shift}
{tails}
[background]
level = {20480.0 / channels}
"""
            ),
            "truth"
        );

    /// <summary>With nothing given for the fit.</summary>
    public static (PalsSpectrum, PalsConfig)[] Series(int spectra, int channels) =>
        [
            .. Enumerable
                .Range(0, spectra)
                .Select(b =>
                    (new Simulator(Truth(channels, shift: 0.04 * b / spectra)).Draw("run", 1, b), PalsConfig.Defaults)
                ),
        ];

    /// <summary>Four set-ups, each with its own width. Only the set-ups are given for the fit.</summary>
    public static (PalsSpectrum, PalsConfig)[] Campaign(int spectra)
    {
        const string Setups = "ABCD";
        PalsConfig config = ConfigReader.Parse("[setups]\nA* = A\nB* = B\nC* = C\nD* = D", "campaign");
        PalsSpectrum Run(int b)
        {
            int setup = b % Setups.Length;
            PalsConfig truth = Truth(channels: 2048, shift: 0.04 * b / spectra, fwhm: 0.2 + 0.02 * setup);
            return new Simulator(truth).Draw($"{Setups[setup]}{b}", 1, b);
        }

        return [.. Enumerable.Range(0, spectra).Select(b => (Run(b), config))];
    }

    public static object Fit((PalsSpectrum, PalsConfig)[] series, int threads) =>
        new ExperimentFitter(new JointWork(threads, default)).Fit(series);
}
