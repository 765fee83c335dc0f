using ClosedXML.Excel;
using PalsPS.Analysis;
using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Intervals;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Pores;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>Every warning code has a case that raises it, and a similar one that does not.</summary>
public class WarningTests
{
    private const string Metal =
        "sample.model = trapping|sample.tau =|sample.intensity =|sample.bulk_tau = 0.2|sample.kappa = 1";
    private const string Extra =
        "sample.tau = 0.3, 2, 9|sample.tau.fit = yes, yes, no|sample.intensity = 0.69, 0.3, 0.01";
    private const string Open = "fit.method = auto|sample.intensity =";

    // The sample's 2 ns and the source's 0.6 ns have equal shares, so that each could be the other.
    private const string Mirrored =
        "sample.tau = 0.15, 2|sample.intensity = 0.75, 0.25|source.tau = 0.6|source.fraction = 0.2";

    /// <summary>
    /// For each code, a part of its message, and the warnings of a case with the fault (true) or without.
    /// </summary>
    private static readonly Dictionary<string, (string Message, Func<bool, IEnumerable<PalsWarning>> Case)> Cases =
        new()
        {
            [WarningCodes.ChannelWidth] = ("0.02 ns, overrides the file's 0.01 ns", bad =>
                Fit(bad ? "spectrum.channel_width = 0.02" : "")
            ),
            [WarningCodes.ChannelCount] = ("differ in length", bad => Merged(bad ? "simulation.channels = 2000" : "")),
            [WarningCodes.Drift] = ("up to 9 channels*-Align", bad =>
                Merged($"spectrum.zero_channel = {(bad ? 209 : 201)}")
            ),
            [WarningCodes.SameRun] = ("one run that was saved twice", bad =>
                SpectrumMerger
                    .Merge([Simulate(Config(TwoLifetimes)), Simulate(Config(TwoLifetimes), bad ? 1 : 2)], false, null)
                    .Warnings
            ),
            [WarningCodes.Shoulder] = ("a shoulder near channel", bad =>
                WindowTests.Spiked(Spectrum("sample.tau = 1, 2"), 330, width: 100, bad ? 2000 : 0).Warnings
            ),
            [WarningCodes.UnevenChannels] = ("steps of 0.01 ns", bad =>
                Samples
                    .Read(
                        string.Join('\n', Enumerable.Range(0, 900).Select(i => $"{i % 300}e-2")),
                        new("events", null, bad ? 0.025 : 0.02)
                    )
                    .Notices
            ),
            [WarningCodes.SkippedLine] = ("taken as a header", bad =>
                Samples.Read((bad ? "77K\n" : "Counts\n") + string.Join('\n', Samples.Counts)).Warnings
            ),
            [WarningCodes.SeveralSheets] = ("2 filled sheets", bad => Workbook(sheets: bad ? 2 : 1)),
            [WarningCodes.Reversed] = ("-Reverse", bad => new ReadOptions(Reverse: bad).ApplyTo(Spectrum()).Warnings),
            [WarningCodes.NotLifetime] = ("No decay follows", bad =>
                Spectrum(bad ? "sample.tau = 0.001, 0.001|sample.tau.fit = no" : "").Warnings
            ),
            [WarningCodes.NotCounts] = ("like a rate", bad =>
            {
                PalsSpectrum counts = Steered.Spectra(1)[0];
                PalsSpectrum scaled = counts with
                {
                    Values = [.. counts.Values.Select(count => count / (bad ? 60 : 1))],
                };
                return Fitter.Fit(scaled, SmallSeries.Settings("sample.tau = 0.2, 1|resolution.fwhm = 0.25")).Warnings;
            }),
            [WarningCodes.ImplausibleTime] = ("Times are in ns", bad =>
                Fit($"source.fraction = 0.01|source.tau = {(bad ? 125 : 3)}")
            ),
            [WarningCodes.UnusedSetting] = ("curve 2*with -Curve 1", bad =>
                new ReadOptions(Curve: bad ? 2 : 1)
                    .ApplyTo(Samples.Read(Samples.Text("columns"), new(Curve: 1)))
                    .Warnings
            ),
            [WarningCodes.Spike] = ("Channels 900-902 hold a spike*left out of the window", bad =>
                Fitter
                    .Fit(
                        WindowTests.Spiked(Spectrum(), 900, 1, bad ? 300 : 20),
                        Changed("window.first =|window.last =")
                    )
                    .Warnings
            ),
            [WarningCodes.OutsideWindow] = ("Fwhm1 = *lies before the window*foot", bad =>
                Fit($"window.first = {(bad ? 203 : 197)}")
            ),
            [WarningCodes.ModelDependent] = ("Intensity* = * ranges from * to *the window * gives*", bad =>
                Fitter
                    .Fit(Spectrum($"sample.sigma = 0, {(bad ? "0.7" : "0")}"), Config("", "sample.components = 2"))
                    .Warnings
            ),
            [WarningCodes.NotConverged] = ("not final. Raise max_evaluations", bad =>
                Fit($"sample.tau = 0.1, 5|fit.max_evaluations = {(bad ? 2 : 99)}")
            ),
            [WarningCodes.NoSignal] = ("no decay above*near the peak", bad =>
                Fit(bad ? "window.first = 10|window.last = 195" : "window.first = 10")
            ),
            [WarningCodes.AtBound] = ("do not hold: Tau2. To let Tau2 go beyond 1.9, set sample.tau.max.", bad =>
                Fit($"sample.tau = 0.3, 1.8|sample.tau.max = {(bad ? "1.9" : "2.02")}")
            ),
            [WarningCodes.Degenerate] = (
                "determine Intensity1, Intensity2. With constraints = none*constraints = exact",
                bad => Fit(bad ? "fit.constraints = none" : "fit.constraints = none|sample.intensity.fit = no, yes")
            ),
            [WarningCodes.Unresolved] = ("Tau1 = * and Tau2 = *too small. Quote the mean*Profile", bad =>
                Own($"sample.tau = 0.3, {(bad ? "0.41" : "0.5")}|simulation.counts = 1e9")
            ),
            [WarningCodes.Ambiguous] = ("lifetimes 0.15, * ns, fits about as well (statistic *0.00). Fix", bad =>
                Fit($"{Mirrored}|{Open}|source.tau.fit = {bad}", truth: Mirrored)
            ),
            [WarningCodes.Renumbered] = (
                "order than the model's*those of Tau1 now on Tau2, those of Tau2 now on Tau1*cannot cross",
                bad => Fit($"{Open}|sample.tau = 2, auto|sample.tau.fit = no, yes|sample.sigma.fit = {bad}, no")
            ),
            [WarningCodes.BetterOrder] = (
                "lower by *those of Tau1 on Tau2, those of Tau2 on Tau1*rising lifetime; check",
                bad => Fit($"{Open}|sample.intensity.max = {(bad ? "0.65, 1" : "1, 0.65")}")
            ),
            [WarningCodes.PriorConflict] = ("prior 2.1 ± 0.01 of Tau2 by*Check the prior", bad =>
                Fit($"priors.Tau2 = {(bad ? "2.1" : "2.01")}, 0.01")
            ),
            [WarningCodes.ZeroIntensity] = ("Intensity3 = *two errors of zero*one fewer", bad =>
                Fit(Extra, truth: bad ? "" : Extra)
            ),
            [WarningCodes.NegativeIntensity] = ("Intensity* is negative*below the bulk's", bad =>
                Own($"{Metal}|sample.defect_tau = {(bad ? "0.1" : "0.4")}")
            ),
            [WarningCodes.LongLifetime] = ("Tau2 = *ends 5.* ns after*background. Extend", bad =>
                Fit($"window.last = {(bad ? 780 : 840)}")
            ),
            [WarningCodes.PinnedToPeak] = ("highest channel*-Free TimeZero", bad =>
                Fit($"spectrum.zero_channel =|resolution.shift = -0.11|resolution.shift.fit = {!bad}")
            ),
            [WarningCodes.WrongPeriod] = ("a period of 10 ns*there is none", bad =>
                Fit($"window.last = 900|spectrum.period = {(bad ? 10 : 100)}")
            ),
            [WarningCodes.PoorFit] = ("reduced chi-square *% rms*ResidualStructure says where", bad =>
                Fit(bad ? "sample.tau = 1|sample.intensity =" : "")
            ),
            [WarningCodes.ResidualStructure] = ("Channels * the fit, by * at the peak", bad =>
                Fit($"resolution.fwhm.fit = no|resolution.fwhm = {(bad ? "0.27" : "0.25")}")
            ),
            [WarningCodes.LowCounts] = ("under ten counts*long lifetimes. Use objective = poisson", bad =>
                Own($"fit.objective = chi2|background.level = {(bad ? 2 : 20)}")
            ),
            [WarningCodes.FreeArea] = ("channels 170-900*left free*against 1000000, a difference of 9*%", bad =>
                Fit(bad ? "fit.area = 170-900, 1e6" : "")
            ),
            [WarningCodes.MixedModels] = ("2 components, 1 Gaussian (2); 1 component, 1 Gaussian (1)*-Series", bad =>
                Mixed(["", bad ? "sample.intensity = 1, 0" : "", ""])
            ),
            [WarningCodes.InstrumentDrift] = ("0.26* ns wide, and the others' 0.25*width of its own", bad =>
                InSeries(bad ? "resolution.fwhm = 0.26" : "")
            ),
            [WarningCodes.Outlier] = ("does not belong*fitted alone", bad =>
                InSeries(bad ? "sample.tau = 0.001, 0.002|sample.tau.fit = no" : "resolution.fwhm = 0.3")
            ),
            [WarningCodes.Interrupted] = ("is interrupted*left out of the fit", bad =>
                SeriesTests
                    .Fit([
                        Spectrum(),
                        Spectrum(),
                        WindowTests.Spiked(Spectrum(), 700, width: 60, height: bad ? 600 : 0),
                    ])[2]
                    .Warnings
            ),
            [WarningCodes.MissingComponent] = ("need 3 components, where the others have 2", bad =>
                TwoOfFive(bad ? "sample.tau = 0.3, 2, 9|sample.intensity = 0.6, 0.3, 0.1" : "")
            ),
            [WarningCodes.PoorReference] = ("Si does not suit its lifetime*0.25 ns", bad =>
                SeriesTests
                    .Fit(ReferenceTests.Spectra(), Config("", $"references.Si = {(bad ? "0.25" : "0.218")}"))[1]
                    .Warnings
            ),
            [WarningCodes.UnknownMaterial] = ("none was named*-Material", bad =>
                SeriesTests
                    .Fit(
                        ReferenceTests.Spectra(),
                        Config("", ReferenceTests.Silicon, $"materials.* = {(bad ? "" : "Si")}")
                    )[1]
                    .Warnings
            ),
            [WarningCodes.NoFoil] = ("could hide one of metal*source.tau", bad =>
                SeriesTests
                    .Fit(
                        ReferenceTests.Spectra($"source.tau = {(bad ? "0.21" : "0.382")}, 2"),
                        Config("", ReferenceTests.Silicon)
                    )[1]
                    .Warnings
            ),
            [WarningCodes.Saturated] = ("reaches the defect's lifetime*rate is above", bad =>
                TrappingFromMean.From(Fitted(""), new(0.11, 0), new(bad ? 0.3005 : 0.35, 0), null).Warnings
            ),
            [WarningCodes.ImplausibleSource] = ("shorter than any solid's*-Reference", bad =>
                FitOwn(
                    Config(
                        ReferenceTests.Laboratory,
                        $"source.tau = {(bad ? "0.05" : "0.382")}, 2",
                        "source.tau.fit = yes",
                        "sample.tau.fit = no",
                        "fit.method = trf"
                    )
                ).Warnings
            ),
            [WarningCodes.OpenInterval] = ("Tau2 ends at a bound, not where*limit", bad =>
                Profile($"sample.tau.max = {(bad ? "2.002" : "2.02")}")
            ),
            [WarningCodes.DeeperMinimum] = ("deeper minimum*method = auto", bad =>
                Profile($"sample.tau = 0.25, 2.3|fit.max_evaluations = {(bad ? 2 : 99)}")
            ),
            [WarningCodes.EdgePeak] = ("end of its range*time zero; otherwise widen", bad =>
                new Inversion(Fitted(""), null, bad ? 1.8 : 8).Run("MaxEnt", null).Warnings
            ),
            [WarningCodes.NegativeRate] = ("Kappa1 is negative*shortest first", bad =>
                Trapping.From(Fitted(""), bad ? [2, 1] : [1, 2], null).Warnings
            ),
            [WarningCodes.NotADefect] = ("DefectTau1 is 2 ns, which is positronium*plain component", bad =>
                Own($"{Metal}|sample.defect_tau = {(bad ? "2" : "0.55")}")
            ),
            [WarningCodes.OutsideModel] = ("about 1 nm. For larger pores", bad =>
                new PoreSizes("Sphere", 300).FromLifetime(bad ? 30 : 25, 0).Warnings
            ),
            [WarningCodes.Undetermined] = ("leave DiffusionLength*undetermined*-Fix", bad =>
                Trend(new Depth(2), keV => Trends.Depth(keV, 2, 200, surface: bad ? 1.01 : 3, bulk: 1))
            ),
            [WarningCodes.NoKink] = ("straight line fits about as well*-Law Line", bad =>
                Trend(new Kink(), x => Trends.Kink(x, 5.5, 1, 0.1, bad ? 0.12 : 0.4))
            ),
            [WarningCodes.KinkAtEnd] = ("at an end of the data*Measure further", bad =>
                Trend(new Kink(), x => Trends.Kink(x, bad ? 9.5 : 7.5, 1, 0.1, 2))
            ),
            [WarningCodes.NoPlateau] = ("plateau Bulk: at the last point, 3*% of the step*-Fix", bad =>
                Trend(new Depth(2), keV => Trends.Depth(keV, 2, bad ? 600 : 200, surface: 30, bulk: 1))
            ),
            [WarningCodes.MarkedPoints] = ("Kept 2 point(s)*(PoorFit): a, b. Too few points would be left", bad =>
                Rows("Name|T|Y|YError|Warnings\na|1|1|1|?\nb|2|1|1|?\nc|3|3|1|".Replace("?", bad ? "PoorFit" : "Spike"))
            ),
            [WarningCodes.LeftOut] = ("whose Y is not determined: c", bad =>
                Rows($"Name|T|Y|YError\na|1|1|1\nb|2|1|1\nc|3|3|{(bad ? "Infinity" : "1")}")
            ),
            [WarningCodes.LostCovariance] = ("come from fits*Import-PalsFit", bad =>
                Rows($"T|Y|YError|{(bad ? "Shared" : "Other")}\n1|1|1|Fwhm1\n2|1|1|Fwhm1\n3|3|1|Fwhm1")
            ),
        };

    public static TheoryData<string> EveryCode() =>
        [.. typeof(WarningCodes).GetFields().Select(field => (string)field.GetRawConstantValue())];

    [Theory]
    [MemberData(nameof(EveryCode))]
    public void A_warning_is_raised_by_its_fault(string code)
    {
        Assert.True(Cases.ContainsKey(code), $"Add a case for {code}.");
        PalsWarning[] raised = [.. Cases[code].Case(true).Where(warning => warning.Code == code)];
        Assert.NotEmpty(raised);
        Like($"*{Cases[code].Message}*", raised[0].Message);
    }

    [Theory]
    [MemberData(nameof(EveryCode))]
    public void A_warning_is_not_raised_without_its_fault(string code) =>
        Assert.DoesNotContain(Cases[code].Case(false), warning => warning.Code == code);

    private static PalsConfig Changed(string changes) => Config(TwoLifetimes, LayerTests.Split(changes));

    private static PalsSpectrum Spectrum(string changes = "") => Exact(Changed(changes));

    private static PalsFit Fitted(string changes, string truth = "") => Fitter.Fit(Spectrum(truth), Changed(changes));

    private static IEnumerable<PalsWarning> Fit(string changes, string truth = "") => Fitted(changes, truth).Warnings;

    private static IEnumerable<PalsWarning> Own(string changes) => Fit(changes, truth: changes);

    private static IEnumerable<PalsWarning> Trend(Law law, Func<double, double> y) =>
        Trends.Fit(law, Trends.Points([0.5, .. Trends.Steps(2, 1, 9)], y, 0.05)).Warnings;

    private static IEnumerable<PalsWarning> Rows(string lines) => Trends.OfRows(lines, new Line()).Warnings;

    private static IEnumerable<PalsWarning> Merged(string second) =>
        SpectrumMerger.Merge([Spectrum(), Spectrum(second)], align: false, null).Warnings;

    private static IEnumerable<PalsWarning> Profile(string changes) =>
        IntervalStudy.Create(Fitted(changes), new IntervalOptions("Profile", Parameters: ["Tau2"])).Run()[0].Warnings;

    private static IEnumerable<PalsWarning> InSeries(string last) =>
        SeriesTests
            .Fit(
                [Spectrum(), Spectrum(), Spectrum(), Spectrum(last)],
                Config("", "sample.components = 2", "resolution.gaussians = 1")
            )[3]
            .Warnings;

    private static IEnumerable<PalsWarning> Mixed(string[] truths)
    {
        var models = new MixedModels();
        foreach (string truth in truths)
            models.Add(Fitter.Fit(Spectrum(truth), Config("")));
        return models.Warning is { } warning ? [warning] : [];
    }

    private static IEnumerable<PalsWarning> Workbook(int sheets)
    {
        using var workbook = new XLWorkbook();
        for (int sheet = 0; sheet < sheets; sheet++)
            workbook.AddWorksheet().Cell(1, 1).InsertData(Samples.Counts);
        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return Samples.ReadAll(stream.ToArray())[0].Warnings;
    }

    /// <summary>The user's two components leave two of five spectra short.</summary>
    private static IEnumerable<PalsWarning> TwoOfFive(string changes)
    {
        PalsSpectrum Run(int b) =>
            Simulate(Config(TwoLifetimes, b < 2 && changes.Length > 0 ? LayerTests.Split(changes) : []), b);

        PalsFit[] fits = SeriesTests.Fit([.. Enumerable.Range(0, 5).Select(Run)], Config("", "sample.components = 2"));
        return fits.SelectMany(fit => fit.Warnings);
    }
}
