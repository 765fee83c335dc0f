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
    public BrowserTheoryAttribute() => Skip = Chromium is null ? "Chromium is not on the path." : null;

    public static string Chromium { get; } =
        (
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);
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

        await using IBrowser browser = await Launch();
        IPage page = await browser.NewPageAsync();
        List<string> faults = [];
        List<string> requests = [];
        page.PageError += (_, e) => faults.Add(e.Message);
        page.RequestFailed += (_, e) => faults.Add(e.Request.Url);
        page.Request += (_, e) => requests.Add(e.Request.Url);
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.WaitForSelectorAsync(".legendtoggle");

        Assert.Equal(Name, await page.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'ran' in window"));
        Assert.Contains(
            "Tau3",
            await page.EvaluateExpressionAsync<string>("document.querySelector('table').textContent"),
            StringComparison.Ordinal
        );

        BoundingBox area = await (await page.QuerySelectorAsync(".nsewdrag")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(area.X + 100, area.Y + 250);
        await page.WaitForSelectorAsync(".hoverlayer .legend");
        double span = await page.EvaluateExpressionAsync<double>(
            "plot.layout.xaxis.range[1] - plot.layout.xaxis.range[0]"
        );
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(area.X + 200, area.Y + 350, new() { Steps = 5 });
        await page.Mouse.UpAsync();
        await page.WaitForFunctionAsync(
            "span => plot.layout.xaxis.range[1] - plot.layout.xaxis.range[0] < span / 4",
            span
        );
        Assert.Equal(
            ["xy", "xy2"],
            await page.EvaluateExpressionAsync<string[]>("plot._fullLayout._subplots.cartesian")
        );

        await (await page.QuerySelectorAllAsync(".infolayer .legendtoggle"))[1].ClickAsync();
        await page.WaitForExpressionAsync(
            "plot.data[1].visible === 'legendonly' && plot.data[1].name.startsWith('τ₁')"
        );

        Assert.Empty(faults);
        Assert.Equal(
            inRunFolder ? ["fit.html", "plotly.min.js"] : ["fit.html"],
            requests
                .Where(url => !url.StartsWith("data:", StringComparison.Ordinal))
                .Select(url => url.StartsWith("file:", StringComparison.Ordinal) ? Path.GetFileName(url) : url)
        );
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
        Assert.InRange(new FileInfo(scratch.At("series.html")).Length, 1, 15_000_000);

        await using IBrowser browser = await Launch();
        IPage page = await browser.NewPageAsync();
        List<string> faults = [];
        page.PageError += (_, e) => faults.Add(e.Message);
        page.RequestFailed += (_, e) => faults.Add(e.Request.Url);
        await page.GoToAsync(new Uri(scratch.At("series.html")).AbsoluteUri);
        await page.WaitForSelectorAsync("#trend .point");
        Task<string> Text(string selector) =>
            page.EvaluateExpressionAsync<string>($"document.querySelector('{selector}').textContent");
        Assert.Contains($"PoorFit: {Name}", await Text("#doubts"), StringComparison.Ordinal);
        Assert.Equal("Dose", await Text("#trend .xtitle"));

        // The fit's panel is narrow, so its legend wraps and fills the space above the plot.
        BoundingBox legend = await (await page.WaitForSelectorAsync("#plot .infolayer .legend")).BoundingBoxAsync();
        BoundingBox toolbar = await (await page.WaitForSelectorAsync("#plot .modebar")).BoundingBoxAsync();
        Assert.True(legend.X + legend.Width <= toolbar.X, "The toolbar covers the legend.");

        // As text, 99 would come before 597.
        await page.ClickAsync("#fits th:nth-child(2)");
        await page.ClickAsync("#fits th:nth-child(2)");
        Assert.Equal("597", await Text("#fits td:nth-child(2)"));

        await page.ClickAsync("#fits .warned td");
        Assert.Equal(Name, await Text("#detail h2"));
        await page.WaitForExpressionAsync("plot.layout.yaxis2.range[1] > 10");
        await page.Keyboard.PressAsync("ArrowDown");
        Assert.Equal("18", await Text("#fits .chosen td:nth-child(2)"));
        Assert.False(await page.EvaluateExpressionAsync<bool>("'ran' in window"));
        Assert.Empty(faults);
    }

    /// <summary>
    /// Chromium refuses to start its sandbox as root. No host name resolves, so not even the browser's own services go
    /// out.
    /// </summary>
    private static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = BrowserTheoryAttribute.Chromium,
                Args =
                [
                    "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
                DefaultViewport = new ViewPortOptions { Width = 1300, Height = 850 },
                Timeout = 120_000,
            }
        );
}
