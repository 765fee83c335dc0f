using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Spectra.Readers;
using PuppeteerSharp;

namespace PalsPS.Tests;

/// <summary>Needs Chromium, and the built module with the PowerShell that the build's task Test names.</summary>
internal sealed class ModuleTheoryAttribute : TheoryAttribute
{
    public ModuleTheoryAttribute() =>
        Skip = PowerShell is null || Browser.Chromium is null ? "This needs Chromium and './build.ps1 Test'." : null;

    public static string[] PowerShell { get; } = Environment.GetEnvironmentVariable("PALSPS_POWERSHELL")?.Split('|');
}

/// <summary>What the page hands back, against what it accepted.</summary>
public class RecipeTests
{
    private const string Numbers =
        "ForEach-Object { $_.Name; $_.FirstChannel; $_.Parameters.Value; $_.Parameters.TotalError } "
        + "| ConvertTo-Json -Compress";

    [ModuleTheory]
    [InlineData(1, "")]
    [InlineData(4, "-Series")]
    public async Task After_random_edits_the_fits_the_INI_file_and_the_command_agree(int count, string options)
    {
        using var scratch = new Scratch();
        foreach (PalsSpectrum spectrum in Steered.Spectra(count))
        {
            // Windows allows fewer characters in a file's name.
            string name = string.Concat($"{spectrum.Name} it’s $(2)".Split(Path.GetInvalidFileNameChars()));
            SpectrumWriter.Write(spectrum with { Title = Steered.Awkward }, scratch.At($"{name}.dat"), replace: false);
        }

        using Process shown = Start(
            scratch,
            $"Get-ChildItem *.dat | Sort-Object Name -Descending | Show-PalsFit {options} -NoBrowser | {Numbers}"
        );
        string address = (await shown.StandardOutput.ReadLineAsync()).Split(' ')[^1];
        await using Browser browser = await Browser.Open(new Uri(address));
        await browser.Settled();
        if (count > 1)
        {
            await browser.Enter("#reference", "0.218");
            await browser.Click("#spectra tbody tr:last-child td:nth-child(2)");
            await browser.Click("#include");
            await browser.Click("#spectra tbody tr:nth-child(2) td:nth-child(2)");
        }

        await EditAtRandom(browser, new Random(count));
        string command = await Keep(browser, scratch, new Uri(address));
        Assert.False(await browser.Ask<bool>("'ran' in window"));
        await browser.Page.ClickAsync("#accept");
        string accepted = (await shown.StandardOutput.ReadToEndAsync()).Trim();
        Assert.Contains("$(2)", accepted, StringComparison.Ordinal);

        string files =
            $"Get-ChildItem *.dat | Sort-Object Name -Descending | Select-Object -First {Math.Max(1, count - 1)}";
        scratch.Write("copied.ps1", command);
        using Process again = Start(
            scratch,
            $"{files} | Invoke-PalsFit -Config pals.ini 6>$null | {Numbers}; ./copied.ps1 6>$null | {Numbers}"
        );
        Assert.Equal(
            [accepted, accepted],
            (await again.StandardOutput.ReadToEndAsync()).Trim().ReplaceLineEndings("\n").Split('\n')
        );
    }

    private static Process Start(Scratch scratch, string script)
    {
        string manifest = Path.Combine(Reference.Repository, "module", "PalsPS.psd1");
        string prelude = $"$WarningPreference = 'SilentlyContinue'; Import-Module '{manifest}'";
        string[] shell = ModuleTheoryAttribute.PowerShell;
        var start = new ProcessStartInfo(shell[0], [.. shell[1..], "-Command", $"{prelude}; {script}"])
        {
            WorkingDirectory = scratch.At(""),
            RedirectStandardOutput = true,
        };
        return Process.Start(start);
    }

    private static async Task EditAtRandom(Browser browser, Random random)
    {
        for (int step = 0; step < 12; step++)
        {
            string[] ids = await browser.Ask<string[]>(
                "[...document.querySelectorAll('#values :is(button, [type=checkbox]):enabled:not([hidden])')]"
                    + ".map(one => one.id)"
            );
            if (step % 4 == 0)
                await browser.Enter(
                    step == 4 ? "#exclude" : "#last",
                    step == 4 ? "150-160" : $"{random.Next(300, 400)}"
                );
            else
                await browser.Click(ids.Length > 0 ? $"#{ids[random.Next(ids.Length)]}" : "#undo");
        }
    }

    /// <summary>Downloads the INI file, and gives the command from the clipboard.</summary>
    private static async Task<string> Keep(Browser browser, Scratch scratch, Uri address)
    {
        ICDPSession session = await browser.Page.Browser.CreateCDPSessionAsync();
        await session.SendAsync(
            "Browser.setDownloadBehavior",
            new { behavior = "allow", downloadPath = scratch.At("") }
        );
        string[] permissions = ["clipboardReadWrite", "clipboardSanitizedWrite"];
        await session.SendAsync(
            "Browser.grantPermissions",
            new { origin = $"http://{address.Authority}", permissions }
        );
        await browser.Click("#keepTab");
        await browser.Click("#saveIni");
        for (int waits = 0; !File.Exists(scratch.At("pals.ini")) && waits < 600; waits++)
            await Task.Delay(50);
        await browser.Click("#copyCommand");
        await browser.Until("document.getElementById('status').textContent === 'Copied.'");
        return await browser.Ask<string>("navigator.clipboard.readText()");
    }
}
