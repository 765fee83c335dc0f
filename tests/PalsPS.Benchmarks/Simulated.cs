using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Series;

namespace PalsPS.Benchmarks;

/// <summary>A metal under a resolution with tails, whose time zero drifts.</summary>
internal static class Simulated
{
    public static PalsConfig Truth(
        int channels,
        double shift = 0,
        string tails = "left_tail = 0.05\nright_tail = 0.05"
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
fwhm = 0.2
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

    public static object Fit((PalsSpectrum, PalsConfig)[] series, int threads) =>
        new SeriesFitter(ModelSelector.DefaultMaxComponents, all: false, new JointWork(threads, default)).Fit(series);
}
