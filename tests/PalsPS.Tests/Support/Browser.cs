using PuppeteerSharp;

namespace PalsPS.Tests;

/// <summary>Chromium on one page, worked with real events of the pointer and the keys.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public static string Chromium { get; } =
        (
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    public IPage Page => page;

    /// <summary>The errors of the page's scripts.</summary>
    public List<string> Faults { get; } = [];

    public List<string> Requests { get; } = [];

    /// <summary>
    /// Chromium refuses to start its sandbox as root. No host name resolves, so not even the browser's own services go
    /// out.
    /// </summary>
    public static async Task<Browser> Open(Uri address, int width = 1366, int height = 768)
    {
        IBrowser chromium = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Chromium,
                Args =
                [
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
                DefaultViewport = new ViewPortOptions { Width = width, Height = height },
                Timeout = 120_000,
            }
        );
        var opened = new Browser(chromium, await chromium.NewPageAsync());
        opened.Page.DefaultTimeout = 120_000;
        opened.Page.PageError += (_, e) => opened.Faults.Add(e.Message);
        opened.Page.Request += (_, e) => opened.Requests.Add(e.Request.Url);
        await opened.Page.GoToAsync(address.AbsoluteUri);
        return opened;
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    public Task<T> Ask<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    public Task Until(string expression) => page.WaitForExpressionAsync(expression, new() { PollingInterval = 10 });

    /// <summary>An element's text, or a field's value. Null if there is no such element.</summary>
    public Task<string> Text(string selector) =>
        page.EvaluateFunctionAsync<string>(
            "s => (e => e?.value ?? e?.textContent)(document.querySelector(s))",
            selector
        );

    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "s => [...document.querySelectorAll(s)].map(e => e.textContent)",
            selector
        );

    /// <summary>Waits until the live page shows the finished fits.</summary>
    public Task Settled() => Until("!document.body.classList.contains('stale') && document.body.dataset.overview");

    public async Task Click(string selector)
    {
        await page.ClickAsync(selector);
        await Settled();
    }

    /// <summary>Replaces a field's text, and sends it with Enter.</summary>
    public async Task Enter(string selector, string text)
    {
        await Type(selector, text);
        await page.Keyboard.PressAsync("Enter");
        await Settled();
    }

    public async Task Type(string selector, string text)
    {
        await page.ClickAsync(selector);
        await WithControl("a");
        await page.Keyboard.PressAsync("Backspace");
        await page.Keyboard.TypeAsync(text);
    }

    public async Task WithControl(string key)
    {
        await page.Keyboard.DownAsync("Control");
        await page.Keyboard.PressAsync(key);
        await page.Keyboard.UpAsync("Control");
    }
}
