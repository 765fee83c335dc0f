using System.Globalization;
using PalsPS.Fitting;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Pages;
using PalsPS.Reporting.Plots;
using PalsPS.Reporting.RunFolders;
using PalsPS.Reporting.Summaries;
using PuppeteerSharp;

namespace PalsPS.Tests;

internal sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Browser.Chromium is null ? "Chromium is not on the path." : null;
}

public class PageTests
{
    private const string Name = "<script>window.ran=1</script><img src=x onerror=window.ran=1>";

    [BrowserTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_page_works_offline_and_shows_names_as_text(bool inRunFolder)
    {
        using var scratch = new Scratch();
        PalsFit fit = Fitter.Fit(Simulate(Config(Polymer)) with { Name = Name, Title = Name }, Config(Polymer));
        string path = inRunFolder
            ? Path.Combine(
                RunFolder.Write(fit, new Dictionary<string, object>(), scratch.At("runs"), ["html"]).Path,
                "fit.html"
            )
            : scratch.At("fit.html");
        if (!inRunFolder)
            PlotFile.Write(FitChart.Of(fit), path, replace: false);

        await using Browser browser = await Browser.Open(new Uri(path), 1300, 850);
        IPage page = browser.Page;
        await page.WaitForSelectorAsync("#plot canvas");

        Assert.Equal(Name, await page.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'ran' in window"));
        Assert.Contains(
            "Tau3",
            await page.EvaluateExpressionAsync<string>("document.querySelector('table').textContent"),
            StringComparison.Ordinal
        );

        BoundingBox area = await (await page.QuerySelectorAsync("#plot canvas")).BoundingBoxAsync();
        async Task<string> Readout(int across)
        {
            await page.Mouse.MoveAsync(area.X + across, area.Y + 250);
            return await page.EvaluateExpressionAsync<string>("document.querySelector('output').textContent");
        }

        static double Time(string readout) => double.Parse(readout.Split(':', ';')[1], CultureInfo.InvariantCulture);
        Like("Time*Counts: *τ₁*", await Readout(300));
        double span = Time(await Readout(400)) - Time(await Readout(300));
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(area.X + 400, area.Y + 250, new() { Steps = 5 });
        await page.Mouse.UpAsync();
        Assert.InRange(Time(await Readout(400)) - Time(await Readout(300)), span / 10, span / 4);

        // The legend's second line names the first component.
        await page.Mouse.ClickAsync(area.X + area.Width - 80, area.Y + 35);
        Assert.DoesNotContain("τ₁", await Readout(300), StringComparison.Ordinal);
        Assert.Empty(browser.Faults);
        Assert.Single(browser.Requests, url => !url.StartsWith("data:", StringComparison.Ordinal));
    }

    [BrowserTheory]
    [InlineData(200)]
    public async Task A_series_is_one_small_page_that_works_offline(int fits)
    {
        using var scratch = new Scratch();
        PalsConfig config = Config(Polymer, "simulation.channels = 8192", "window.last = 8192");
        PalsFit good = FitOwn(config);
        PalsFit poor = Fitter.Fit(
            good.Spectrum with
            {
                Name = Name,
            },
            Config(Polymer, "sample.tau = 0.3, 2", "sample.intensity =")
        );
        var summary = new SummaryTable { KeepsFits = true };
        for (int i = 0; i < fits; i++)
            summary.Add(i == 7 ? poor : good, new Dictionary<string, object> { ["Dose"] = 3.0 * i });
        SeriesPage.Write(summary, scratch.At("series.html"), replace: false);
        Assert.InRange(new FileInfo(scratch.At("series.html")).Length, 1, 3_000_000);

        await using Browser browser = await Browser.Open(new Uri(scratch.At("series.html")), 1400, 800);
        IPage page = browser.Page;
        await page.WaitForSelectorAsync("#spectra .chosen");
        Like("200 spectra, 1 marked*", await browser.Text("#doubts"));
        Assert.True(
            await browser.Ask<bool>("spectra.scrollWidth <= spectra.parentElement.clientWidth"),
            "χ² is cut off."
        );
        Assert.Equal($"{good.ReducedChiSquare:F2}", await browser.Text("#spectra td:nth-child(4)"));

        await page.ClickAsync("#spectra .warned td:nth-child(2)");
        Assert.Equal(Name, await browser.Text("#name"));
        Like("! Serious, PoorFit*", await browser.Text("#warnings p"));
        await page.ClickAsync("#warnings button");
        Assert.Equal("MeanLifetime", await browser.Text("#values .pointed td"));

        // As text, 99 would come before 597.
        await page.ClickAsync("#tableTab");
        await page.ClickAsync("#fits th:nth-child(2) button");
        await page.ClickAsync("#fits th:nth-child(2) button");
        Assert.Equal("597", await browser.Text("#fits td:nth-child(2)"));
        await page.Keyboard.PressAsync("ArrowDown");
        Assert.Equal("18", await browser.Text("#fits .chosen td:nth-child(2)"));

        await page.ClickAsync("#trendTab");
        Assert.Equal(("Dose", "MeanLifetime"), (await browser.Text("#x"), await browser.Text("#y")));
        Assert.False(await browser.Ask<bool>("'ran' in window"));
        Assert.Empty(browser.Faults);
        Assert.Single(browser.Requests, url => !url.StartsWith("data:", StringComparison.Ordinal));
    }
}
