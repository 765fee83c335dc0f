using PalsPS.Reporting.Live;

namespace PalsPS.Tests;

/// <summary>The live page outlasts what happens to its tab and its line.</summary>
public class LastingPageTests
{
    private const string Given = "sample.tau = 0.2, 1|resolution.fwhm = 0.25";

    [BrowserTheory]
    [InlineData(Given)]
    public async Task Edits_wait_for_a_tab_that_has_gone_elsewhere(string settings)
    {
        await using LivePage served = Steered.Served(1, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await browser.Enter("#last", "300");
        await browser.Page.GoToAsync("about:blank");
        for (int wait = 0; !served.IsAway && wait < 600; wait++)
            await Task.Delay(100);
        Assert.Equal((true, false), (served.IsAway, served.Ending.IsCompleted));

        await browser.Page.GoToAsync(served.Address.AbsoluteUri);
        await browser.Settled();
        Assert.Equal("300", await browser.Text("#last"));
    }

    [BrowserTheory]
    [InlineData("127.0.0.1")]
    [InlineData("localhost")]
    public async Task An_edit_gets_through_a_forwarded_port_after_an_outage(string host)
    {
        await using LivePage served = Steered.Served(1, Given);
        using var port = new ForwardedPort(served.Address, host);
        await using Browser browser = await Browser.OnFits(port.Address, width: 1024);
        port.IsCut = true;
        await browser.Press("#add-Tau");
        await browser.Until("!outage.hidden");
        port.IsCut = false;
        await browser.Settled();

        Assert.True(await browser.Ask<bool>("outage.hidden && accept.getBoundingClientRect().right <= 1024"));
        await browser.Press("#accept");
        Assert.Equal(
            3,
            (await served.Ending.WaitAsync(TimeSpan.FromSeconds(30)))
                .FitAt(0)
                .Model.Layout.Sizes.Of(Models.Parameters.ListKind.Sample)
        );
    }

    [BrowserTheory]
    [InlineData(Given)]
    public async Task The_page_says_so_when_PowerShell_is_stopped(string settings)
    {
        LivePage served = Steered.Served(1, settings);
        await using Browser browser = await Browser.OnFits(served.Address);
        await served.DisposeAsync();
        await browser.Until("document.body.className === 'ended' || !outage.hidden");
        Assert.DoesNotContain("JSON", await browser.Text("body"));
    }
}
