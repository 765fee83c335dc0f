using PalsPS.Reporting.Live;
using PalsPS.Steering;
using PuppeteerSharp;

namespace PalsPS.Tests;

/// <summary>The live page in Chromium.</summary>
public class LivePageTests
{
    private const string Series = "fit.series = yes";

    [BrowserTheory]
    [InlineData(1, "")]
    [InlineData(4, Series)]
    public async Task Each_action_changes_the_settings_and_the_fit(int count, string settings)
    {
        await using LivePage served = Steered.Served(count, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Click("#spectra tbody tr:last-child td:nth-child(2)");
        await browser.Until($"document.getElementById('name').textContent === 'run{count - 1}'");
        async Task Shows(string selector, string pattern) => Like(pattern, await browser.Text(selector) ?? "(none)");

        await browser.Click("#rivalsTab");
        string rival = await browser.Text("#rivals tr:has(button:enabled) td");
        await browser.Click("#rivals button:enabled");
        Assert.Equal($"{rival} (shown)", await browser.Text("#rivals td"));
        await browser.Click("#undo");
        await Shows("#choice", "The total errors include the choice of the components and of the resolution.");

        await DragWindow(browser);
        await browser.Click("#add-Fwhm");
        await browser.Click("#remove-Fwhm2");
        await Shows("#value-Fwhm2", "(none)");
        await browser.Click("#add-LeftTail");
        await Shows("#ties", "Tie: RightTail1 = LeftTail1*");
        await browser.Click("#remove-LeftTail");
        await browser.Type("#fraction", "0.1");
        await browser.Click("#add-SourceTau");
        await Shows("#value-SourceTau1", "0.382");
        await browser.Click("#add-Tau");
        await browser.Click("#remove-Tau3");
        await browser.Click("#add-Sigma2");
        Assert.False(await browser.Ask<bool>("document.getElementById('fix-Sigma2').checked"));
        await browser.Click("#remove-Sigma2");
        await browser.Click("#remove-SourceTau1");
        await Shows("#value-SourceTau1", "(none)");
        await browser.WithControl("z");
        await browser.Settled();
        await browser.WithControl("z");
        await browser.Settled();
        await browser.Click("#redo");

        await browser.Click("#fix-Tau1");
        await Shows("#error-Tau1", "");
        await browser.Enter("#value-Tau1", "0.201");
        await browser.Click("#fix-Tau1");
        await Shows("#error-Tau1", "0.00*");
        await browser.Enter("#min-Tau2", "0.5");
        await browser.Enter("#max-Tau2", "0.4");
        await Shows(".refusal", "Max of Tau2. Not taken: the bounds of Tau2, 0.5 to 0.4, leave it no room*");
        await Shows("#max-Tau2", "");
        await browser.Enter("#tie", "2 * Tau1 = 0.4");
        await Shows(".refusal", "Max of Tau2*");
        await browser.Click(".refusal button");
        await browser.Until("!document.querySelector('.refusal')");
        await browser.Click("#untie-0");
        await browser.Enter("#tie", "Intensity1 = 0.7");
        await Shows("#value-Intensity2", "0.3");
        if (count > 1)
            await SteerSeries(browser);

        // A reloaded page has lost nothing.
        await browser.Page.ReloadAsync();
        await browser.Settled();
        await Shows("#min-Tau2", "0.5");
        Assert.False(await browser.Ask<bool>("undo.disabled || 'ran' in window"));
        Assert.Empty(browser.Faults);
        Assert.All(browser.Requests, url => Assert.Matches($"^(data:|{served.Address})", url));

        await browser.Page.ClickAsync("#accept");
        FittedDraft accepted = await served.Ending.WaitAsync(TimeSpan.FromSeconds(30));
        PalsFit fit = accepted.FitAt(count - 1);
        Near(0.2, fit.Find("Tau1").Value, 4 * fit.Find("Tau1").Error);
        Assert.Equal((0.1, 0.5), (fit.Find("SourceFraction").Value, fit.Find("Tau2").Min));
        Assert.Equal(accepted.Draft.Config.Exclude, fit.Config.Exclude);
        Assert.Equal(count > 1, fit.Joint?.Shared.Contains("Tau1") == true);
    }

    [BrowserTheory]
    [InlineData(4)]
    public async Task Outdated_numbers_are_struck_through_and_cannot_be_accepted(int count)
    {
        await using LivePage served = Steered.Served(count, Series);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Ask<object>(
            """
            window.seen = [];
            new MutationObserver(() => seen.push([
              badge.hidden ? '' : badge.textContent, accept.disabled,
              document.getElementById('error-Tau1').textContent !== '',
              getComputedStyle(document.querySelector('#spectra .result')).textDecorationLine,
            ].join())).observe(document.body, { attributeFilter: ['data-version'] })
            """
        );
        await browser.Enter("#last", "300");
        Assert.Equal("Provisional,true,false,line-through", await browser.Ask<string>("seen[0]"));
        Assert.False(await browser.Ask<bool>("accept.disabled || !badge.hidden"));
    }

    [BrowserTheory]
    [InlineData(4)]
    public async Task The_keyboard_alone_steers_and_accepts(int count)
    {
        await using LivePage served = Steered.Served(count, Series);
        await using Browser browser = await Browser.OnFits(served.Address);
        async Task Press(string id, string key)
        {
            for (int tabs = 0; await browser.Ask<string>("document.activeElement.id") != id; tabs++)
            {
                Assert.True(tabs < 200, $"Tab does not reach {id}.");

                // Beyond the page's last field, Tab goes on to the browser's own.
                string place = $"document.activeElement.compareDocumentPosition(document.getElementById('{id}'))";
                if (await browser.Ask<bool>($"!!({place} & Node.DOCUMENT_POSITION_PRECEDING)"))
                    await browser.Page.Keyboard.DownAsync("Shift");
                await browser.Page.Keyboard.PressAsync("Tab");
                await browser.Page.Keyboard.UpAsync("Shift");
            }

            await browser.Page.Keyboard.PressAsync(key);
            if (id != "accept")
                await browser.Settled();
        }

        await Press("spectra", "ArrowDown");
        await browser.Until("document.getElementById('name').textContent === 'run1'");
        await Press("include", " ");
        await Press("spectra", "ArrowDown");
        await browser.Until("document.getElementById('name').textContent === 'run2'");
        await Press("add-BackgroundSlope", "Enter");
        await Press("fix-Tau1", " ");
        Assert.Equal("fix-Tau1", await browser.Ask<string>("document.activeElement.id"));
        await Press("accept", "Enter");

        FittedDraft accepted = await served.Ending.WaitAsync(TimeSpan.FromSeconds(30));
        Assert.Equal([1], accepted.Draft.LeftOut);
        Assert.Equal(
            (false, true),
            (accepted.FitAt(2).Find("Tau1").Free, accepted.FitAt(2).Find("BackgroundSlope").Free)
        );
    }

    [BrowserTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Cancelling_or_leaving_the_page_sends_nothing(bool cancels)
    {
        await using LivePage served = Steered.Served(1);
        await using Browser browser = await Browser.OnFits(served.Address);
        if (cancels)
            await browser.Page.ClickAsync("#cancel");
        else
            await browser.Page.CloseAsync(new PageCloseOptions { RunBeforeUnload = true });
        Assert.Null(await served.Ending.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    /// <summary>
    /// The plot shows the window with a twentieth more on each side, between margins of 62 and 14 pixels.
    /// </summary>
    private static async Task DragWindow(Browser browser)
    {
        BoundingBox plot = await (await browser.Page.QuerySelectorAsync("#plot")).BoundingBoxAsync();
        async Task<int> End(string id) => await browser.Ask<int>($"parseInt({id}.value || {id}.placeholder.slice(5))");
        async Task Drag(double fromChannel, double toChannel, decimal height)
        {
            (int first, int last) = (await End("first"), await End("last") + 1);
            decimal Pixel(double channel) =>
                plot.X + 62 + (plot.Width - 76) * (decimal)(((channel - first) / (last - first) + 0.05) / 1.1);

            await browser.Page.Mouse.MoveAsync(Pixel(fromChannel), plot.Y + height);
            await browser.Page.Mouse.DownAsync();
            await browser.Page.Mouse.MoveAsync(Pixel(toChannel), plot.Y + height, new() { Steps = 6 });
            await browser.Page.Mouse.UpAsync();
            await browser.Settled();
        }

        await Drag(await End("last") + 1, 351, height: 100);
        Assert.InRange(await End("last"), 349, 351);
        await Drag(await End("first"), 42, height: 100);
        Assert.InRange(await End("first"), 41, 43);
        await Drag(200, 220, plot.Height - 60);
        Assert.Matches("^(199|200|201)-(219|220|221)$", await browser.Text("#exclude"));
        await Drag(221, 241, height: 100);
        Assert.Matches("^(199|200|201)-(239|240|241)$", await browser.Text("#exclude"));
        await browser.Click("#undo");
        Assert.Matches("-(219|220|221)$", await browser.Text("#exclude"));
    }

    private static async Task SteerSeries(Browser browser)
    {
        await browser.Click("#spectra tbody tr:first-child td:nth-child(2)");
        await browser.Until("document.getElementById('name').textContent.startsWith('Si')");
        Assert.Equal(Steered.Awkward, await browser.Text("#name"));
        await browser.Click("#include");
        Assert.Equal("left out", await browser.Text("#spectra td:nth-child(3)"));
        await browser.Click("#include");
        await browser.Enter("#reference", "0.218");
        Assert.Equal("reference", await browser.Text("#spectra td:nth-child(3)"));

        await browser.Click("#spectra tbody tr:last-child td:nth-child(2)");
        await browser.Until("document.getElementById('share-Tau1')?.hidden === false");
        await browser.Click("#share-Tau1");
        await browser.Click("#trendTab");
        await browser.Page.SelectAsync("#y", "Tau2");
        await browser.Page.FocusAsync("#law");
        await browser.Page.Keyboard.PressAsync("ArrowDown");
        await browser.Until("result.textContent.includes('Slope')");
        Assert.Matches(@"Slope0\.00(19|20)\d*\(\d+\) ns/K.*Left out the references", await browser.Text("#result"));
    }
}
