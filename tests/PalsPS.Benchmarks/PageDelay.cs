using PalsPS.Steering;
using PalsPS.Tests;

namespace PalsPS.Benchmarks;

/// <summary>The time from an edit on the live page to the redrawn spectrum, in Chromium.</summary>
internal static class PageDelay
{
    private const int WarmUps = 10;
    private const int Edits = 31;

    /// <summary>
    /// The clock runs from the key's event until the answer is drawn. The screen shows that with its next frame.
    /// </summary>
    private const string Clock = """
        window.delays = [];
        let pressed;
        addEventListener('keydown', event => { if (event.key === 'Enter') pressed = event.timeStamp; }, true);
        new MutationObserver(() => {
          const start = pressed;
          pressed = null;
          if (start) delays.push(performance.now() - start);
        }).observe(document.body, { attributeFilter: ['data-version'] });
        """;

    /// <summary>
    /// The median in seconds. Each edit moves the window's end, while the fits of the last may still run.
    /// </summary>
    public static async Task<double> Measure(Uri address)
    {
        await using Browser browser = await Browser.Open(address);
        await browser.Settled();
        await browser.Page.EvaluateExpressionAsync(Clock);

        // The test's own watch on every request would be timed too.
        await browser.Page.Client.SendAsync("Network.disable");
        int last = await browser.Ask<int>("parseInt(last.value || last.placeholder.slice(5))");
        for (int edit = 1; edit <= WarmUps + Edits; edit++)
        {
            await browser.Type("#last", $"{last - edit}");
            await Task.Delay(100);
            await browser.Page.Keyboard.PressAsync("Enter");
            // Asking at once would take the processor from the page.
            await Task.Delay(150);
            await browser.Until($"delays.length === {edit}");
        }

        double[] delays = await browser.Ask<double[]>("delays");
        await browser.Page.ClickAsync("#cancel");
        await browser.Until("document.body.className === 'ended'");
        return delays.Skip(WarmUps).Order().ElementAt(Edits / 2) / 1000;
    }
}
