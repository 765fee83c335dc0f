using PalsPS.Reporting.Live;
using PalsPS.Steering;

namespace PalsPS.Tests;

/// <summary>The live page with several spectra.</summary>
public class CampaignPageTests
{
    private const string Series = "fit.series = yes|sample.tau = 0.2, 1|resolution.fwhm = 0.25";

    [BrowserTheory]
    [InlineData(Series)]
    public async Task Setups_are_typed_and_a_reference_outlives_being_left_out(string settings)
    {
        await using LivePage served = Steered.Served(4, $"{settings}|references.Si* = 0.218");
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Press("#include");
        await browser.Press("#include");
        await browser.Press("#spectra tbody tr:last-child");
        await browser.Type("#setup", "June");
        await browser.Enter("#group", "doped");
        await browser.Until("document.getElementById('name').textContent === 'run3'");
        Assert.Equal("group", await browser.Text("#scope-SourceFraction"));
        Assert.Equal("set-up June", await browser.Ask<string>("document.getElementById('scope-Fwhm1').title"));

        await browser.Press("#accept");
        FittedDraft accepted = await served.Ending.WaitAsync(TimeSpan.FromSeconds(30));
        Assert.True(accepted.FitAt(0).IsReference);
        Assert.Equal(("June", "doped"), (accepted.FitAt(3).Joint.Setup, accepted.FitAt(3).Joint.Group));
        Assert.NotEqual("June", accepted.FitAt(2).Joint.Setup);
    }

    [BrowserTheory]
    [InlineData(Series)]
    public async Task All_values_keep_their_order_and_their_names_in_view(string settings)
    {
        await using LivePage served = Steered.Served(4, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Press("#tableTab");
        await browser.Press("#fits th button");
        string[] order = await browser.Texts("#fits td:first-child");
        Assert.Equal("run1", order[0]);
        await browser.Enter("#last", "300");
        Assert.Equal(order, await browser.Texts("#fits td:first-child"));

        await browser.Ask<int>("tablePane.scrollLeft = 9999");
        Assert.InRange(await browser.Ask<double>("fits.rows[1].cells[0].getBoundingClientRect().left"), -1, 5);
        Assert.True(await browser.Ask<bool>("tablePane.clientWidth > 1300"));
    }

    /// <summary>The second lifetime rises by 0.1 ns in 50 K.</summary>
    [BrowserTheory]
    [InlineData(Series)]
    public async Task A_formula_is_fitted_with_a_fixed_parameter_over_a_range(string settings)
    {
        await using LivePage served = Steered.Served(5, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Press("#trendTab");
        await browser.Page.SelectAsync("#y", "Tau2");
        await browser.Page.SelectAsync("#law", "Formula");
        await browser.Type("#formula", "A + B * x");
        await browser.Type("#held", "B = 0.002; A ~ 1");
        await browser.Enter("#from", "150");
        await browser.Until(@"/A0\.(7[5-9]|8[0-4])\d*\(/.test(result.querySelector('table').textContent)");
        Assert.Equal("TABLE", await browser.Ask<string>("result.firstElementChild.tagName"));
    }

    [BrowserTheory]
    [InlineData(Series)]
    public async Task Copy_writes_within_the_click_and_has_the_last_edit(string settings)
    {
        await using LivePage served = Steered.Served(2, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Page.EvaluateExpressionAsync(
            """
            void (navigator.clipboard.write = async ([item]) => {
              const during = window.event?.type;
              window.copied = `${during} ${await (await item.getType('text/plain')).text()}`;
            })
            """
        );
        await browser.Press("#keepTab");
        await browser.Type("#last", "300");
        await browser.Press("#copyIni");
        await browser.Until("window.copied");
        Like("click *last = 300*", await browser.Ask<string>("copied"));
    }
}
