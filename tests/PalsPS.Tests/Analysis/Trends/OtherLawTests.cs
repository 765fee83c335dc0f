using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Common;

namespace PalsPS.Tests;

/// <summary>Layers, the user's formula, and errors that follow the scatter.</summary>
public class OtherLawTests
{
    [Theory]
    [InlineData(true, 2, 0.72930, 0.26745, 0.00325)]
    [InlineData(true, 5, 0.30393, 0.65807, 0.03799)]
    [InlineData(true, 10, 0.08315, 0.43909, 0.47776)]
    [InlineData(false, 2, 0.13925, 0.83561, 0.02514)]
    [InlineData(false, 5, 0.01609, 0.52103, 0.46288)]
    [InlineData(false, 10, 0.00293, 0.14164, 0.85543)]
    public void A_film_has_the_shares_of_the_method(bool isCopper, double energy, params double[] shares)
    {
        DepthLayer[] stack = isCopper
            ? [DepthLayer.Of("copper", 8.96, ""), DepthLayer.Of("Si", 2.33, "")]
            : [new(2.2), new(2.33)];
        double[] found = new Layers(stack).Shares(energy, [100, isCopper ? 30 : 20, 200]);
        Assert.All(shares.Zip(found), pair => Near(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void Four_layers_of_one_material_are_that_material()
    {
        double[] shares = new Layers([.. Enumerable.Repeat(new DepthLayer(2.33), 4)]).Shares(
            5,
            [30, 100, 250, 200, 200, 200, 200]
        );
        Near(0.37764, shares[0], 1e-5);
        Near(1, shares.Sum(), 1e-9);
    }

    [Fact]
    public void A_film_beyond_the_reach_of_the_beam_is_undetermined()
    {
        var film = new Layers([new(2.2), new(2.33)]);
        double[] truth = [5000, 20, 200, 0.3, 0.45, 0.22];
        PalsTrend trend = Trends.Fit(
            film,
            Trends.Points(Trends.Steps(0.5, 0.5, 12), x => film.At(x, truth), 1e-3, seed: 1)
        );
        Assert.Equal(double.PositiveInfinity, trend.Get("Thickness1").Error);
        Assert.Contains("Undetermined", trend.Serious());
    }

    [Fact]
    public void A_material_without_constants_is_refused() =>
        Like("*not known for GaN*Leave out Material*", Refusal(() => DepthLayer.Of("GaN", 6.15, "-Layer 1")));

    [Theory]
    [InlineData("-X^2", -9)]
    [InlineData("2^X^2 / 4 / 2", 64)]
    [InlineData("2 ** -X - 1 - 1", -1.875)]
    [InlineData(" 1e1 * (x − .5) ", 25)]
    [InlineData("SQRT(abs(-X - 1)) + ln(exp(2)) * log10(100)", 6)]
    public void A_formula_is_read_as_on_paper(string text, double atThree) =>
        Near(atThree, Expression.Parse(text, fault => PalsException.BadConfig("", fault)).Compiled(_ => 0)([3]), 1e-12);

    [Theory]
    [InlineData("A + * X", "column 5 on")]
    [InlineData("A + 2X", "column 6 on")]
    [InlineData("A + 0,5 * X", "column 6 on")]
    [InlineData("A * (X + 1", "column 11 on, where it ends too early")]
    [InlineData("A * log(X)", "column 8 on*ln, log10")]
    [InlineData("A + X; rm", "column 6 on")]
    [InlineData("A + B * T", "does not depend on X")]
    [InlineData("2 * X", "0 parameters")]
    [InlineData("A * exp(-X / T)", "T needs a start value")]
    public void A_formula_that_cannot_be_used_is_refused(string text, string message) =>
        Like($"-Formula: *{message}*", Refusal(() => _ = new OwnLaw(text, [])));

    [Fact]
    public void A_formula_has_limits()
    {
        Like("*than 50 brackets*", Refusal(() => _ = new OwnLaw($"{new string('(', 51)}A*X{new string(')', 51)}", [])));
        Assert.Equal(2, new OwnLaw($"{new string('-', 990)}3.*A*X + B", []).Parameters.Length);
        Assert.Single(new OwnLaw("A*" + string.Join("^", Enumerable.Repeat("X", 499)), []).Parameters);
        Like("*longer than 1000*", Refusal(() => _ = new OwnLaw(string.Join("+", Enumerable.Repeat("A*X", 300)), [])));
    }

    [Fact]
    public void A_formula_without_a_value_at_a_point_is_refused() =>
        Like(
            "*gives no number*",
            Refusal(() => Trends.Fit(new OwnLaw("A * ln(X)", []), Trends.Points([0, 1, 2], x => x, 1)))
        );

    [Fact]
    public void Two_parameters_that_do_the_same_are_undetermined()
    {
        PalsTrend trend = Trends.Fit(
            new OwnLaw("A * B * X", [("B", 2)]),
            Trends.Points([1, 2, 3, 4], x => x, 0.1, seed: 1)
        );
        Assert.Contains("Undetermined", trend.Serious());
    }

    [Fact]
    public void Flat_points_have_a_slope_of_zero_with_its_error()
    {
        PalsEstimate slope = Trends
            .Fit(new Line(), Trends.Points([250, 275, 300, 325, 350], _ => 0.218, 0.001))
            .Get("Slope");
        Near(0, slope.Value, 1e-15);
        Near(0.001 / (25 * Math.Sqrt(10)), slope.Error, 1e-10);
    }

    [Fact]
    public void The_total_error_of_a_poor_law_follows_the_scatter()
    {
        PalsTrend trend = Trends.Fit(new Line(), Trends.Points(Trends.Steps(0, 1, 10), x => x * x, 0.1));
        Near(Math.Sqrt(trend.ReducedChiSquare.Value), trend.Get("Slope").TotalError / trend.Get("Slope").Error, 1e-6);
    }
}
