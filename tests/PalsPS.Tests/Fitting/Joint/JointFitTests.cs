using MathNet.Numerics.LinearAlgebra;
using PalsPS.Analysis;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

public class JointFitTests
{
    private static readonly PalsConfig[] Series =
    [
        Config(Polymer),
        Config(
            Polymer,
            "sample.tau = 0.15, 0.45, 2",
            "sample.intensity = 0.3, 0.5, 0.2",
            "spectrum.channel_width = 0.02"
        ),
        Config(Polymer, "sample.intensity = 0.2, 0.4, 0.4", "window.last = 1500"),
    ];

    [Fact]
    public void Sharing_nothing_gives_the_separate_fits()
    {
        foreach ((PalsFit joint, int i) in Joint().Select((fit, i) => (fit, i)))
            SameResult(FitOwn(Series[i], i), joint);
    }

    /// <summary>Builds the whole Jacobian by finite differences of the curves, and inverts JᵀJ with MathNet.</summary>
    [Fact]
    public void A_joint_fit_equals_the_dense_solution()
    {
        PalsFit[] fits = Joint("Tau1", "Tau3", "Fwhm*");
        string[] shared = ["Tau1", "Tau3", "Fwhm1"];
        string[] own = ["Tau2", "Intensity1", "Intensity2", "Shift1", "Background", "N"];
        (string Name, int Fit)[] unknowns =
        [
            .. shared.Select(name => (name, -1)),
            .. from b in Enumerable.Range(0, 3) from name in own select (name, b),
        ];
        IEnumerable<double> Curve(int b, string name, double by)
        {
            PalsFit fit = fits[b];
            double[] state = [.. fit.State];
            if (name != "N")
                state[Array.IndexOf(fit.Model.Layout.Names, name)] += by;
            if (name.StartsWith("Intensity", StringComparison.Ordinal))
                state[fit.Model.Layout[Quantity.Intensity, 2]] -= by;
            double amplitude = fit.SignalCounts * (name == "N" ? 1 + by : 1);
            FitWindow window = FitWindow.Of(fit.Spectrum, fit.Config);
            return CurveBuilder.Build(window, fit.Model, state, amplitude, poisson: true).Select(point => point.Fit);
        }

        IEnumerable<double> WeightedSlope(int b, (string Name, int Fit) unknown)
        {
            const double Step = 1e-6;
            if (unknown.Fit >= 0 && unknown.Fit != b)
                return new double[fits[b].Curve.Count];
            var differences = Curve(b, unknown.Name, Step)
                .Zip(Curve(b, unknown.Name, -Step), (above, below) => above - below);
            return differences.Zip(fits[b].Curve, (difference, point) =>
                difference / (2 * Step) / Math.Sqrt(point.Fit)
            );
        }

        var columns = unknowns.Select(unknown => fits.SelectMany((_, b) => WeightedSlope(b, unknown)).ToArray());
        var jacobian = Matrix<double>.Build.DenseOfColumns(columns);
        var residuals = Vector<double>.Build.DenseOfEnumerable(
            fits.SelectMany(fit => fit.Curve, (_, point) => point.Residual)
        );
        Matrix<double> covariance = jacobian.TransposeThisAndMultiply(jacobian).Inverse();
        Vector<double> step = covariance * jacobian.TransposeThisAndMultiply(residuals);
        foreach ((int k, (string name, int b)) in unknowns.Index().Where(pair => pair.Item.Name != "N"))
        {
            double error = Math.Sqrt(covariance[k, k]);
            Near(error, fits[Math.Max(b, 0)].Find(name).Error, 1e-4 * error, name + " error");
            Near(0, step[k], 0.005 * error, name);
        }
        Assert.Equal(fits.Sum(fit => fit.Curve.Count) - unknowns.Length, fits[0].Joint.DegreesOfFreedom);
    }

    [Fact]
    public void One_share_of_a_family_can_be_shared()
    {
        PalsFit[] fits = Joint("Intensity2");
        Assert.Single(fits.Select(fit => fit.Find("Intensity2").Value).Distinct());
        Assert.All(fits, fit => Near(1, fit.All(Quantity.Intensity).Sum(share => share.Value), 1e-12));
    }

    [Fact]
    public void A_members_configuration_gives_its_values_again()
    {
        PalsFit member = Joint("Tau3")[1];
        Assert.Empty(FitComparer.Compare(Fitter.Fit(member.Spectrum, member.Config), FitReference.Of(member), 0.01));
    }

    [Theory]
    [InlineData("Tau4", "matches no parameter")]
    [InlineData("TimeZero", "only fixed parameters")]
    public void A_name_that_cannot_be_shared_is_refused(string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<PalsException>(() => Joint(name)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(200)]
    public void A_trapping_series_gives_both_lifetimes_and_every_rate(int seed)
    {
        string[] metal =
        [
            "sample.tau =",
            "sample.intensity =",
            "sample.model = trapping",
            "spectrum.channel_width = 0.0065",
            "simulation.counts = 5e6",
            "window.first = 160",
        ];
        PalsConfig bare = Config(Polymer, [.. metal, "fit.method = auto"]);
        PalsConfig Truth(double kappa) =>
            Config(
                Polymer,
                [
                    .. metal,
                    "sample.bulk_tau = 0.105",
                    "sample.defect_tau = 0.2",
                    $"sample.kappa = {Numbers.Exact(kappa)}",
                ]
            );

        var inputs = LifetimeBasis.Grid(0.5, 20, 10).Select((kappa, i) => (Simulate(Truth(kappa), seed + i), bare));
        PalsFit[] fits = Jointly([.. inputs], ["BulkTau", "DefectTau1"], threads: 2);
        Assert.All(fits, fit => MatchesTruth(fit, 4));
    }

    [ReferenceFact]
    public void Sharing_over_the_measured_polymers_sharpens_the_long_lifetime()
    {
        PalsConfig config = Reference.Case("polymer").Config;
        PalsSpectrum[] spectra =
        [
            .. Directory
                .GetFiles(Reference.At("spectra/lt"), "CPI_*")
                .Select(path => SpectrumReader.Read(path, ReadOptions.None)[0]),
        ];
        PalsParameter[] separate = [.. spectra.Select(spectrum => Fitter.Fit(spectrum, config).Find("Tau3"))];
        PalsParameter joint = Jointly([.. spectra.Select(spectrum => (spectrum, config))], ["Tau3", "Fwhm1"], 2)[0]
            .Find("Tau3");
        Assert.InRange(joint.Value, separate.Min(tau => tau.Value), separate.Max(tau => tau.Value));
        Assert.InRange(joint.Error, 0, separate.Min(tau => tau.Error));
    }

    private static PalsFit[] Joint(params string[] shared) =>
        Jointly([.. Series.Select((config, i) => (Simulate(config, i), config))], shared, threads: 2);
}
