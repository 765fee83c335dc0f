using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Pages;
using PalsPS.Steering;

namespace PalsPS.Reporting.Live;

/// <summary>The shown spectrum with its fit and its settings, as live.js reads them.</summary>
internal sealed class LiveView(Snapshot now)
{
    /// <summary>About one point for each pixel across the plot.</summary>
    private const int Points = 500;

    private const int Digits = 5;

    /// <summary>Outside the window, a point pools this part of its distance from the window's end.</summary>
    private const double PoolPerDistance = 0.04;

    private PalsConfig Config => now.Draft.Config;

    private PalsSpectrum Spectrum => now.Draft.Spectra[now.Shown];

    private bool IsIncluded => !now.Draft.LeftOut.Contains(now.Shown);

    /// <summary>While the fits are being made, this is a preview or an old fit.</summary>
    private PalsFit? Fit => IsIncluded ? now.Preview ?? now.Last.FitAt(now.Shown) : null;

    /// <param name="overview">The number of the fits that the overview should show.</param>
    public object State(int overview) =>
        new
        {
            now.Version,
            Overview = overview,
            now.IsCurrent,
            IsPreview = now.Preview is not null,
            now.CanUndo,
            now.CanRedo,
            now.Refusals,
            Spectrum = SpectrumState(),
            Window = Window(),
            Model = Fit is null ? null : new ModelView(now, Fit).State(),
            Warnings = Fit is not null && now.IsCurrent ? WarningPointer.AllOf(Fit) : [],
            Notes = Fit is not null && now.IsCurrent ? Fit.Notes : [],
            Rivals = RivalView.Of(now),
            Chart = ChartJson.Of(Fit is null ? SpectrumCharts.Of(Spectrum) : ChartOf(Fit), Digits),
        };

    private static Chart ChartOf(PalsFit fit)
    {
        Chart chart = FitChart.Of(fit, Points);
        Panel counts = chart.Panels[0]!;
        return chart with { Panels = [counts with { Series = [Outside(fit), .. counts.Series] }, chart.Panels[1]] };
    }

    /// <summary>The counts on both sides of the window, so that the user sees what a wider one would hold.</summary>
    private static Series Outside(PalsFit fit)
    {
        double[] counts = fit.Spectrum.Values;
        List<(double Time, double Level)> points = [];
        void Pool(int edge, int direction, int channels)
        {
            for (int distance = 0; distance < channels; )
            {
                int length = Math.Clamp((int)(PoolPerDistance * distance), 1, channels - distance);
                int first = direction > 0 ? edge + distance : edge - distance - length;
                double time = (first + 1 + length / 2.0 - fit.ZeroChannel) * fit.Spectrum.RequireWidth();
                points.Add((time, new ArraySegment<double>(counts, first, length).Average()));
                distance += length;
            }
        }

        Pool(fit.FirstChannel - 1, direction: -1, channels: fit.FirstChannel - 1);
        Pool(fit.LastChannel, direction: 1, channels: counts.Length - fit.LastChannel);
        return new Series(
            "",
            [.. points.Select(one => one.Time)],
            [.. points.Select(one => one.Level)],
            Mark.Dots,
            Palette.Outside
        );
    }

    private object SpectrumState()
    {
        NamedValue? reference = SpectrumPatterns.Find(now.Draft.Whole.References, Spectrum);
        string error = reference?.Error > 0 ? $", {Numbers.Exact(reference.Error)}" : "";
        return new
        {
            Place = now.Shown,
            Spectrum.Name,
            Count = now.Draft.Spectra.Length,
            IsIncluded,
            IsSeries = Config.Series,
            Reference = reference is null ? "" : Numbers.Exact(reference.Value) + error,
            Setup = now.Draft.Whole.Setups.LabelOf(Spectrum) ?? "",
            Group = now.Draft.Whole.Groups.LabelOf(Spectrum) ?? "",
            Material = now.Draft.Whole.Materials.LabelOf(Spectrum) ?? "",
            FoundSetup = now.Last.FitAt(now.Shown)?.Joint?.Setup ?? "",
            FoundGroup = now.Last.FitAt(now.Shown)?.Joint?.Group ?? "",
            Fault = now.IsCurrent ? now.Last.Outcomes[now.Shown].Fault?.Message : null,
        };
    }

    /// <summary>What the user has given of the window, and where it lies in the shown fit.</summary>
    private object Window() =>
        new
        {
            GivenFirst = Config.FirstChannel,
            GivenLast = Config.LastChannel,
            Excluded = Config.Exclude.Select(range => new[] { range.First, range.Last }),
            First = Fit?.FirstChannel,
            Last = Fit?.LastChannel,
            Zero = Fit?.ZeroChannel,
            Width = Fit?.Spectrum.ChannelWidth,
            Fit?.Spectrum.Channels,
        };
}
