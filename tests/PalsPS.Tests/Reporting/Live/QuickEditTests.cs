using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Reporting.Live;
using static System.FormattableString;

namespace PalsPS.Tests;

/// <summary>A user who types and clicks without waiting for the fits.</summary>
public class QuickEditTests
{
    private const string Given = "sample.tau = 0.2, 1|resolution.fwhm = 0.25";

    /// <summary>Holds each request and each answer back for a seeded while, so that they overtake each other.</summary>
    private const string SlowLine = """
        {
          const real = window.fetch;
          let seed = 1;
          const pause = () => new Promise(resolve => setTimeout(resolve, (seed = seed * 16807 % 2147483647) % 70));
          window.fetch = async (...request) => {
            await pause();
            const response = await real(...request);
            await pause();
            return response;
          };
        }
        """;

    [BrowserTheory]
    [InlineData("")]
    [InlineData(Given)]
    public async Task A_row_keeps_its_component_when_that_changes_its_rank(string settings)
    {
        await using LivePage served = Steered.Served(1, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Type("#value-Tau1", "1.05");
        await browser.Press("#fix-Tau1");
        await browser.Type("#max-Tau2", "0.3");
        await browser.Press("#name");
        await browser.Settled();
        Assert.Equal(["Tau2", "Tau1"], await browser.Texts("#label-Tau1, #label-Tau2"));
        Assert.Equal("1.05", await browser.Text("#value-Tau1"));

        await browser.Click("#add-Sigma1");
        PalsFit fit = await Accepted(browser, served);
        Assert.Equal((1.05, false, true), (fit.Find("Tau2").Value, fit.Find("Tau2").Free, fit.Find("Sigma2").Free));
        Assert.Equal((0.3, true), (fit.Find("Tau1").Max, fit.Find("Tau1").Free));
    }

    [BrowserTheory]
    [InlineData(Given)]
    public async Task Answers_neither_write_in_the_users_field_nor_move_what_is_pressed(string settings)
    {
        await using LivePage served = Steered.Served(1, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Type("#last", "350");
        await browser.Type("#max-Tau2", "2.5", pause: 120);
        await browser.Type("#value-Tau2", "2.125", pause: 120);
        Assert.Equal("2.125", await browser.Text("#value-Tau2"));
        await browser.Enter("#value-Tau1", "0.125");
        await browser.Press("#fix-Tau1");
        await browser.Type("#min-Tau2", "no");
        await browser.Press("#fix-Fwhm1", held: 300);

        PalsFit fit = await Accepted(browser, served);
        Assert.Equal((0.125, 2.5, false), (fit.Find("Tau1").Value, fit.Find("Tau2").Max, fit.Find("Fwhm1").Free));
    }

    [BrowserTheory]
    [InlineData("sample.tau = 0.1, 0.3, 1|resolution.fwhm = 0.25")]
    public async Task A_double_click_removes_one_component_and_a_refusal_leaves_redo(string settings)
    {
        await using LivePage served = Steered.Served(1, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Press("#remove-Tau1");
        await Task.Delay(100);
        await browser.Page.Mouse.DownAsync(new() { Count = 2 });
        await browser.Page.Mouse.UpAsync(new() { Count = 2 });
        await browser.Settled();
        Assert.Equal(2, (await browser.Texts("[id^=value-Tau]")).Length);

        await browser.Enter("#first", "58");
        await browser.Enter("#last", "300");
        await browser.Click("#undo");
        await browser.Enter("#last", "62");
        Assert.NotNull(await browser.Text(".refusal"));
        await browser.Click("#redo");
        Assert.Equal(300, (await Accepted(browser, served)).LastChannel);
    }

    [BrowserTheory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_chain_of_quick_edits_ends_in_the_state_that_was_typed(int seed)
    {
        await using LivePage served = Steered.Served(1, Given);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Page.EvaluateExpressionAsync(SlowLine);
        var random = new Random(seed);
        var held = new double?[2];
        double[] most = [200, 200];
        for (int step = 0; step < 20; step++)
        {
            int row = random.Next(2);
            double number = Math.Round(0.15 + random.NextDouble(), 3);
            switch (random.Next(4))
            {
                case 0:
                    most[row] = Math.Round(number + 2, 3);
                    await browser.Type($"#max-Tau{row + 1}", Invariant($"{most[row]}"), pause: 5);
                    break;
                case 1 when held[row] is not null:
                    held[row] = null;
                    await browser.Press($"#fix-Tau{row + 1}");
                    break;
                default:
                    await browser.Type($"#value-Tau{row + 1}", Invariant($"{number}"), pause: 5);
                    if (held[row] is null)
                        await browser.Press($"#fix-Tau{row + 1}");
                    held[row] = number;
                    break;
            }
        }

        await browser.Press("#keepTab");
        await browser.Settled();
        await Task.Delay(500);
        Assert.Null(await browser.Text(".refusal"));
        string ini = await browser.Text("#ini");
        string[] labels = await browser.Texts("#label-Tau1, #label-Tau2");
        string[] values = [await browser.Text("#value-Tau1"), await browser.Text("#value-Tau2")];
        PalsFit fit = await Accepted(browser, served);
        SameResult(fit, Fitter.Fit(fit.Spectrum, ConfigReader.Parse(ini, "pals.ini"), default));
        foreach (int row in (int[])[0, 1])
        {
            PalsParameter lifetime = fit.Find(labels[row]);
            Assert.Equal((held[row] is null, most[row]), (lifetime.Free, lifetime.Max));
            Assert.Equal(held[row] ?? lifetime.Value, lifetime.Value);
            Near(
                lifetime.Value,
                double.Parse(values[row], System.Globalization.CultureInfo.InvariantCulture),
                lifetime.TotalError
            );
        }
    }

    private static async Task<PalsFit> Accepted(Browser browser, LivePage served)
    {
        await browser.Settled();
        Assert.Empty(browser.Faults);
        await browser.Press("#accept");
        return (await served.Ending.WaitAsync(TimeSpan.FromMinutes(1))).FitAt(0);
    }
}
