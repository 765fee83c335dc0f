using PalsPS.Reporting.Live;
using PalsPS.Steering;

namespace PalsPS.Tests;

/// <summary>Small analyses to steer.</summary>
internal static class Steered
{
    /// <summary>A name that must stay text in a page, in an INI file and in a command.</summary>
    public const string Awkward = "Si 'a’ \"b\" $(1+1) <script>window.ran=1<;#[=`";

    /// <summary>
    /// The first is silicon, and the others have a second lifetime that rises. All have a source term.
    /// </summary>
    public static PalsSpectrum[] Spectra(int count)
    {
        PalsSpectrum Draw(int b)
        {
            bool isSilicon = b == 0 && count > 1;
            string sample = isSilicon
                ? "sample.tau = 0.218"
                : $"sample.tau = 0.2, {1 + 0.1 * b}|sample.intensity = 0.7, 0.3";
            PalsConfig truth = Config(SmallSeries.Truth, $"{sample}|{SmallSeries.Source}".Split('|'));
            return Simulate(truth, seed: b + 1) with { Name = isSilicon ? Awkward : $"run{b}" };
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    public static FittedDraft Fitted(int count, string settings = "")
    {
        var draft = new Draft(Spectra(count), SmallSeries.Settings(settings), leftOut: []);
        return new FittedDraft(draft, draft.Fit(SmallSeries.Work));
    }

    public static LivePage Served(int count, string settings = "", int? port = null)
    {
        IReadOnlyDictionary<string, object> Added(int b) =>
            new Dictionary<string, object> { ["T (K)"] = 100.0 + 50 * b };
        var input = new LiveInput([.. Enumerable.Range(0, count).Select(Added)], new string[count]);
        return new LivePage(Fitted(count, settings), input, threads: 1, port);
    }

    /// <summary>An edit that is written as "kind name = value".</summary>
    public static Edit EditOf(string text)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] words = sides[0].Split(' ');
        return new Edit(words[0], words.ElementAtOrDefault(1) ?? "", sides.ElementAtOrDefault(1) ?? "")
        {
            Field = "field",
        };
    }

    public static async Task<Snapshot> Settled(this Session session)
    {
        for (Snapshot now = session.Now; ; now = session.Now)
        {
            if (now.IsCurrent)
                return now;
            await session.ChangeFrom(now.Version).WaitAsync(TimeSpan.FromMinutes(2));
        }
    }
}
