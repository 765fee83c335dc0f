using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>
/// A quick fit of one spectrum, to be shown until the real ones are done. It starts from the last fit, chooses nothing,
/// and holds what the series had in common. It is never handed on.
/// </summary>
internal static class Preview
{
    /// <summary>Several times what a descent from nearby needs. A slower one must not keep the page waiting.</summary>
    private const int MostEvaluations = 100;

    /// <summary>The model of one spectrum under a draft, with its open parts as they were last fitted.</summary>
    public static PalsModel ModelOf(Draft draft, FittedDraft last, int place)
    {
        PalsFit? own = last.FitAt(place);
        if (last.IsApart(place))
            return own!.Model;
        PalsModel model = ChosenParts.Taken(draft.Whole.Model, last.Typical(place).Model, ChosenParts.All);
        return own is { IsReference: true } ? ChosenParts.WithPartOf(model, own.Model, Part.Sample) : model;
    }

    /// <summary>Null if only the real fit can tell. A window that does not suit the spectrum is refused.</summary>
    public static PalsFit? Of(Draft draft, FittedDraft last, int place)
    {
        if (draft.LeftOut.Contains(place) || last.FitAt(place) is not { } before)
            return null;

        // An end of the window that is left to us stays where it was, unless the user has just left it.
        PalsConfig config = draft.Config;
        PalsConfig earlier = last.Draft.Config;
        config = config with
        {
            FirstChannel = config.FirstChannel ?? (earlier.FirstChannel is null ? before.FirstChannel : null),
            LastChannel = config.LastChannel ?? (earlier.LastChannel is null ? before.LastChannel : null),
        };
        PalsSpectrum spectrum = Fitter.WithShapeHint(draft.Spectra[place], config, data => data.Window.Spectrum);
        try
        {
            return Fitter.Fit(spectrum, Quick(config, ModelOf(draft, last, place), before, earlier.Model));
        }
        catch (PalsException)
        {
            return null;
        }
    }

    private static PalsConfig Quick(PalsConfig config, PalsModel model, PalsFit before, PalsModel earlier)
    {
        static IEnumerable<(string, bool)> FlagsOf(PalsModel one, Part part) =>
            one
                .All.Where(parameter => parameter.Quantity.Part == part)
                .Select(parameter => (parameter.Name, parameter.Free));

        HashSet<Part> unchanged =
        [
            .. ChosenParts.All.Where(part => FlagsOf(model, part).SequenceEqual(FlagsOf(before.Model, part))),
        ];
        PalsModelParameter Started(PalsModelParameter one, int index)
        {
            ListKind list = one.Quantity.List;
            bool meansTheSame = model.Layout.Sizes.Of(list) == before.Model.Layout.Sizes.Of(list);
            if (!one.Free || !meansTheSame || before.Find(one.Name) is not { Free: true } fitted)
                return one;

            double value = Math.Clamp(fitted.Value, one.Min, one.Max);
            if (before.Joint?.Shared.Contains(one.Name) == true && unchanged.Contains(one.Quantity.Part))
                return one.Held() with { Value = value };
            bool isNewStart =
                one.Value is not null && one.Value != Array.Find(earlier.All, old => old.Name == one.Name)?.Value;
            return isNewStart ? one : one with { Value = value };
        }

        PalsModel started = model.Map(Started).Settled();
        started = started with
        {
            Calibrated = started.Calibrated?.Of(name => started.All[started.Layout.IndexOf(name)].Free),
        };
        bool needsSearch = started.All.Any(one => one is { Quantity.IsLifetime: true, Value: null });
        return config with
        {
            Model = started,
            KeepsDoubts = false,
            Method = needsSearch ? Methods.Auto : Methods.Trf,
            MaxEvaluations = needsSearch ? null : MostEvaluations,
        };
    }
}
