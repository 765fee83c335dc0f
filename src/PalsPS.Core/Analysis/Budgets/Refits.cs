using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Joint;

namespace PalsPS.Analysis.Budgets;

/// <summary>
/// Fits a spectrum again after a change. A change that concerns a whole series also moves what the series shares, so
/// then all its spectra are fitted again, once for all their budgets.
/// </summary>
internal sealed class Refits(CancellationToken cancellation)
{
    private readonly Dictionary<string, PalsFit[]?> _done = [];
    private PalsFit[]? _series;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Stored fits find the rest of their series among each other, if all of it is there.</summary>
    public static PalsFit[] Reunited(IReadOnlyList<PalsFit> fits)
    {
        Dictionary<string, PalsFit[]> series = fits.Where(fit => fit is { Joint: not null, SeriesId: not null })
            .GroupBy(fit => fit.SeriesId!)
            .ToDictionary(members => members.Key, members => members.DistinctBy(Identity).ToArray());
        PalsFit WithOthers(PalsFit fit)
        {
            PalsFit[]? members = series.GetValueOrDefault(fit.SeriesId ?? "");
            bool isWhole = fit.Joint is { } joint && members?.Length == joint.Spectra;
            return isWhole ? fit with { Together = fit.Together ?? members } : fit;
        }

        return [.. fits.Select(WithOthers)];
    }

    /// <summary>
    /// The spectrum alone. The others of a series take part with what they said of the shared parameters before.
    /// </summary>
    /// <param name="change">Makes the data to fit from a fit and its settings. Null if that is not possible.</param>
    public PalsFit? Alone(PalsFit fit, Func<PalsFit, PalsConfig, FitData?> change)
    {
        FitData? data = change(fit, SettingsOf(fit, OtherSpectra.AsCalibration(fit)));
        return data is null ? null : SingleFit.Run(data, data.Config.Model, cancellation);
    }

    /// <summary>
    /// As <see cref="Alone"/>, but with the same change to each spectrum of a series that is at hand.
    /// </summary>
    /// <param name="name">Tells this change from all others.</param>
    public PalsFit? WithSeries(PalsFit fit, string name, Func<PalsFit, PalsConfig, FitData?> change)
    {
        if (fit.Together is not { } members)
            return Alone(fit, change);
        if (members != _series)
            _done.Clear();
        _series = members;

        if (!_done.TryGetValue(name, out PalsFit[]? refitted))
            _done[name] = refitted = Jointly(members, change);
        return refitted?[Array.FindIndex(members, member => Identity(member) == Identity(fit))];
    }

    private static (string Name, double Statistic) Identity(PalsFit fit) => (fit.Name, fit.Statistic);

    private static PalsConfig SettingsOf(PalsFit fit, PalsModel model) =>
        fit.Config with
        {
            Method = Methods.Trf,
            Model = model,
        };

    private static JointPart PartOf(PalsFit member, FitData data)
    {
        PalsModel model = data.Config.Model;
        double[] state = [.. member.State.Select((fitted, i) => model.All.ElementAtOrDefault(i)?.Value ?? fitted)];
        return new JointPart(data, model, member.Sharing, state);
    }

    private PalsFit[]? Jointly(PalsFit[] members, Func<PalsFit, PalsConfig, FitData?> change)
    {
        var work = new JointWork(Environment.ProcessorCount, cancellation);
        FitData?[] data = work.Each(members.Length, b => change(members[b], SettingsOf(members[b], members[b].Model)));
        return data.Contains(null)
            ? null
            : JointDescent.Run([.. members.Zip(data, (one, own) => PartOf(one, own!))], work);
    }
}
