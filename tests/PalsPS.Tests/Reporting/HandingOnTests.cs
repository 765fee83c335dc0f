using System.Globalization;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using PalsPS.Analysis.Pores;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Methods;
using PalsPS.Reporting.Summaries;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>What goes from the results into a workbook, a figure and a paper's methods.</summary>
public class HandingOnTests
{
    private const string Given = "sample.tau = 0.2, 1|resolution.fwhm = 0.25";

    private static readonly PalsFit[] Series =
    [
        .. Steered.Fitted(4, $"{Given}|fit.series = yes|references.Si* = 0.218").Outcomes.Select(one => one.Fits[0]),
    ];

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void Every_number_of_the_summary_sheet_is_a_result_in_its_unit(bool inPs, bool inPercent)
    {
        var table = new SummaryTable { KeepsFits = true };
        foreach (PalsFit fit in Series)
            table.Add(fit, new Dictionary<string, object> { ["Batch"] = "=007" });
        using var scratch = new Scratch();
        string path = scratch.Write("a.xlsx", "");
        SummaryWorkbook.Write(table, path, replace: true, properties: null, new Units(inPs, inPercent));

        using var workbook = new XLWorkbook(path);
        IXLWorksheet sheet = workbook.Worksheets.Single(one => one.TabActive);
        Assert.Equal(("Summary", "Results"), (sheet.Name, workbook.Worksheet(1).Name));
        Assert.Equal(
            ["Name", "Batch", $"Mean τ ({(inPs ? "ps" : "ns")})", "±"],
            sheet.Row(1).Cells(1, 4).Select(cell => cell.GetText())
        );
        Assert.Equal(("=007", false), (sheet.Cell(2, 2).GetText(), sheet.Cell(2, 2).HasFormula));

        IXLCell[] numbers = [.. sheet.CellsUsed(cell => cell.DataType == XLDataType.Number)];
        Assert.InRange(numbers.Length, 30, 100);
        foreach (IXLCell cell in numbers)
        {
            int line = cell.Address.RowNumber - 2;
            PalsFit[] fits = line < Series.Length ? [Series[line]] : Series;
            IXLCell top = sheet.Cell(1, cell.Address.ColumnNumber);
            bool isError = line < Series.Length ? top.GetText() == "±" : cell.Address.ColumnNumber == 3;
            string heading = (
                line >= Series.Length ? sheet.Cell(line + 2, 1)
                : isError ? top.CellLeft()
                : top
            ).GetText();
            double factor =
                heading.EndsWith("(ps)", StringComparison.Ordinal) ? 1000
                : heading.EndsWith("(%)", StringComparison.Ordinal) ? 100
                : 1;
            IEnumerable<double> results = fits.SelectMany(fit => fit.Parameters.Concat(fit.Means))
                .Where(one => heading.Split(" (")[0] == Symbols.Of(one.Name).Bare)
                .Select(one => isError ? one.TotalError : one.Value)
                .DefaultIfEmpty(fits[0].ReducedChiSquare);
            Assert.Contains(results, result => Math.Abs(factor * result / cell.GetDouble() - 1) < 1e-12);
        }
    }

    [Fact]
    public void The_methods_say_what_was_done_and_their_values_are_the_results()
    {
        string text = MethodFile.Paragraphs([.. Series]).First();
        Like("We fitted 4 spectra*Poisson*25 ps wide*source*1 spectrum with τ₁ = 0.218 ns (fixed)*together*", text);
        MatchCollection values = Regex.Matches(text, @"(FWHM₁|Source τ₁|Source fraction) = ([\d.]+)");
        Assert.Equal(3, values.Count);
        foreach (Match value in values)
        {
            double least = Series
                .SelectMany(fit => fit.Parameters)
                .Where(one => Symbols.Of(one.Name).Bare == value.Groups[1].Value)
                .Min(one => one.Value);
            string digits = value.Groups[2].Value;
            Near(least, double.Parse(digits, CultureInfo.InvariantCulture), 0.51 * Math.Pow(10, 2 - digits.Length));
        }

        string alone = MethodFile.Paragraphs([Steered.Fitted(1, Given).FitAt(0)]).First();
        Assert.Contains("No source correction was made.", alone);
        Assert.DoesNotMatch("together|reference|chosen", alone);
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, $"{Given}|sample.tau.fit = no, yes|window.exclude = 200-210")]
    [InlineData(4, "fit.series = yes|references.Si* = 0.218")]
    public void Every_number_of_the_methods_is_in_the_results(int count, string settings)
    {
        PalsFit[] fits = [.. Steered.Fitted(count, settings).Outcomes.Select(one => one.Fits[0])];
        static IEnumerable<(double Value, double Error)> NumbersOf(PalsFit fit)
        {
            double width = fit.Spectrum.ChannelWidth.Value;
            double[] plain =
            [
                fit.Spectrum.TotalCounts / 1e6,
                1000 * width,
                (fit.FirstChannel - fit.ZeroChannel) * width,
                (fit.LastChannel + 1 - fit.ZeroChannel) * width,
                fit.ReducedChiSquare,
            ];
            return fit.Parameters.Select(one => (one.Value, one.TotalError)).Concat(plain.Select(one => (one, 0.0)));
        }

        // Small whole numbers count spectra, components and Gaussians, and names may hold digits.
        string text = MethodFile.Paragraphs([.. fits]).First().Split("The program marked")[0].Replace('−', '-');
        MatchCollection numbers = Regex.Matches(
            text,
            @"(?<![\w.])(-?\d+\.?(\d*))(\((\d+)\))?(?! (spectr|comp|Gauss)|\d)"
        );
        Assert.InRange(numbers.Count, 6, 40);
        foreach (Match number in numbers)
        {
            double Read(int group) =>
                double.Parse("0" + number.Groups[group].Value.TrimStart('-'), CultureInfo.InvariantCulture);
            double digit = Math.Pow(10, -number.Groups[2].Length);
            double value = number.Value.StartsWith('-') ? -Read(1) : Read(1);
            bool IsMeant((double Value, double Error) result) =>
                Math.Abs(result.Value - value) <= 0.501 * digit
                && (!number.Groups[4].Success || Math.Abs(result.Error - Read(4) * digit) <= 0.501 * digit);
            Assert.True(fits.SelectMany(NumbersOf).Any(IsMeant), $"{number.Value} in {text}");
        }
    }

    [Fact]
    public void A_distribution_of_holes_has_the_area_one_and_the_mean_volume()
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, "sample.sigma = 0, 0.4", "sample.sigma.fit = no, yes"));
        PalsPoreSize pore = new PoreSizes(PoreSizes.Sphere, 300).FromFit(fit, null);
        HolePoint[] points = pore.Holes.Points();
        double Integral(Func<HolePoint, double> f) =>
            points.Zip(points[1..], (a, b) => (f(a) * a.Density + f(b) * b.Density) / 2 * (b.Size - a.Size)).Sum();
        Near(1, Integral(_ => 1), 2e-3);
        Near(pore.MeanVolume.Value, Integral(point => point.Volume), 5e-4);
        Assert.Contains("σ₂", FitChart.Of(fit).Named[2].Name);
    }

    /// <summary>Tao and Eldrup's lifetime depends only on the ratio of the radius to the layer.</summary>
    [Fact]
    public void A_radius_grows_in_step_with_the_electron_layer()
    {
        static double Radius(double? layer) => new PoreSizes(PoreSizes.Sphere, 300, layer).FromLifetime(2, 0).Size;
        Near(0.2 / 0.1656, Radius(0.2) / Radius(null), 1e-9);
    }

    [Fact]
    public void A_zero_stands_to_the_left_of_a_logarithmic_axis()
    {
        var points = new Series("", [0, 2e14, 8e15], [1, 2, 3], Mark.ErrorBars, "#000000");
        Chart chart = Views.Resolved(
            BrokenAxis.WithZero(new("", new Axis("x", Logarithmic: true), [new(new Axis("y"), [points])]))
        );
        Assert.Equal(["0", "//", "10¹⁴"], Ticks.Of(chart.X, 5).Select(tick => tick.Label).Take(3));
        Assert.Equal(("8×10¹⁵", "F (cm⁻²)"), (Symbols.Number(8e15), $"{new Symbol("F", Unit: "cm^-2")}"));
    }

    [Fact]
    public void Runs_are_summed_by_a_property_and_in_turn()
    {
        Run RunOf(int k) =>
            new(
                CountRules.Wrap($"r{k}", [.. Enumerable.Repeat(k + 0.5, 40)], 0.025),
                new Dictionary<string, object> { ["T"] = k % 2, ["Hour"] = k }
            );
        List<string> warnings = [];
        List<Run> sums = new RunSums("T", every: 2, name: null, warnings.Add).Of(
            [.. Enumerable.Range(0, 5).Select(RunOf)],
            align: false
        );
        Assert.Equal(
            [("T_0_1", 120.0), ("T_0_2", 180), ("T_1_1", 200)],
            sums.Select(sum => (sum.Spectrum.Name, sum.Spectrum.TotalCounts))
        );
        Assert.Equal((1, (1 * 1.5 + 3 * 3.5) / 5), (sums[2].Properties["T"], sums[2].Properties["Hour"]));
        Like("T_0_2: only 1 run*", warnings.Single());
    }
}
