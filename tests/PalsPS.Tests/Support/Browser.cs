using PuppeteerSharp;

namespace PalsPS.Tests;

/// <summary>A browser on one page, worked with real events of the pointer and the keys.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public static string Chromium { get; } =
        (
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    /// <summary>The tests use Firefox in place of Chromium if this variable holds its path.</summary>
    private static string Firefox => Environment.GetEnvironmentVariable("PALSPS_FIREFOX");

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
        var options = new LaunchOptions
        {
            DefaultViewport = new ViewPortOptions { Width = width, Height = height },
            Timeout = 120_000,
            ExecutablePath = Firefox ?? Chromium,
        };
        if (Firefox is null)
        {
            const string NoHosts = "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost\"";
            options.Args = Environment.IsPrivilegedProcess ? [NoHosts, "--no-sandbox"] : [NoHosts];
        }
        else
        {
            options.Browser = SupportedBrowser.Firefox;
            options.ExtraPrefsFirefox = new() { ["network.dns.forceResolve"] = "127.0.0.1" };
        }

        IBrowser started = await Puppeteer.LaunchAsync(options);
        var opened = new Browser(started, await started.NewPageAsync());
        opened.Page.DefaultTimeout = 60_000;
        opened.Page.PageError += (_, e) => opened.Faults.Add(e.Message);
        opened.Page.Request += (_, e) => opened.Requests.Add(e.Request.Url);
        await opened.Page.GoToAsync(address.AbsoluteUri);
        return opened;
    }

    /// <summary>Opens the live page, and waits for its fits.</summary>
    public static async Task<Browser> OnFits(Uri address, int width = 1366)
    {
        Browser opened = await Open(address, width);
        await opened.Settled();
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

    /// <summary>Presses where the element is now, and lets go a while later, as a hand does.</summary>
    public async Task Press(string selector, int held = 30)
    {
        decimal[] middle = await page.EvaluateFunctionAsync<decimal[]>(
            """
            selector => {
              const element = document.querySelector(selector);
              element.scrollIntoView({ block: 'nearest' });
              const box = element.getBoundingClientRect();
              return [box.x + box.width / 2, box.y + box.height / 2];
            }
            """,
            selector
        );
        await page.Mouse.ClickAsync(middle[0], middle[1], new() { Delay = held });
    }

    /// <summary>Replaces a field's text key by key, with so many ms between the keys.</summary>
    public async Task Type(string selector, string text, int pause = 0)
    {
        await Press(selector, held: 0);
        await WithControl("a");
        await page.Keyboard.PressAsync("Backspace");
        await page.Keyboard.TypeAsync(text, new() { Delay = pause });
    }

    public async Task WithControl(string key)
    {
        await page.Keyboard.DownAsync("Control");
        await page.Keyboard.PressAsync(key);
        await page.Keyboard.UpAsync("Control");
    }
}
