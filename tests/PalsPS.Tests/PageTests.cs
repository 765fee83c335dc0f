using PalsPS.Fitting;
using PalsPS.Reporting.Plots;
using PalsPS.Reporting.RunFolders;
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

        // Chromium refuses to start its sandbox as root. No host name resolves, so not even the browser's own services
        // go out.
        await using IBrowser browser = await Puppeteer.LaunchAsync(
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
            "plot.data[1].visible === 'legendonly' && plot.data[1].name.startsWith('τ1')"
        );

        Assert.Empty(faults);
        Assert.Equal(
            inRunFolder ? ["fit.html", "plotly.min.js"] : ["fit.html"],
            requests
                .Where(url => !url.StartsWith("data:", StringComparison.Ordinal))
                .Select(url => url.StartsWith("file:", StringComparison.Ordinal) ? Path.GetFileName(url) : url)
        );
    }
}
