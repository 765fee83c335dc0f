using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Tables;
using static PalsPS.Reporting.Methods.Wording;

namespace PalsPS.Reporting.Methods;

/// <summary>How some fits were made, in sentences. Each rests on what the fits themselves hold.</summary>
internal sealed class FitMethod(PalsFit[] fits)
{
    private readonly PalsFit[] _samples = Array.FindAll(fits, fit => !fit.IsReference);

    public string Paragraph()
    {
        string?[] sentences =
        [
            Data(),
            Window(),
            Model(),
            Constraints(),
            Resolution(),
            Source(),
            References(),
            Calibration(),
            Shared(),
            Quality(),
            Errors(),
            Marks(),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string ValuesOf(IEnumerable<PalsFit> some, Func<PalsParameter, bool> isMeant) =>
        Listed(
            some.SelectMany(fit => fit.Parameters)
                .Where(isMeant)
                .GroupBy(one => one.Name)
                .Select(Values)
                .DefaultIfEmpty("")
        );

    private static string SymbolOf(string name) => Symbols.Of(name).Bare;

    private string Data()
    {
        string program = Listed(
            fits.Select(fit => fit.Command?.Version is { } version ? $"PalsPS {version}" : "PalsPS")
        );
        string objective = Kinds(
            fits.Select(fit =>
                fit.Objective == Objectives.Poisson ? "Poisson maximum likelihood" : "weighted least squares"
            )
        );
        string millions = Range(fits.Select(fit => fit.Spectrum.TotalCounts / 1e6));
        return $"We fitted {SpectraCount(fits.Length)} of {millions} million counts "
            + $"with {program}, by {objective}.";
    }

    private string Window()
    {
        static double TimeOf(PalsFit fit, int channel) => (channel - fit.ZeroChannel) * fit.Spectrum.RequireWidth();
        int gaps = fits.Count(fit => fit.Config.Exclude.Count > 0);
        return $"The channels were {Range(fits.Select(fit => 1000 * fit.Spectrum.RequireWidth()), 4)} ps wide. "
            + $"The fitted range began at {Range(fits.Select(fit => TimeOf(fit, fit.FirstChannel)), 2)} ns "
            + "and ended at "
            + $"{Range(fits.Select(fit => TimeOf(fit, fit.LastChannel + 1)))} ns, counted from the zero channel."
            + (gaps > 0 ? $" Channels within it were excluded in {SpectraCount(gaps)}." : "");
    }

    private string? Model()
    {
        if (_samples.Length == 0)
            return null;
        string periods = Listed(
            fits.Select(fit => fit.Model.Period)
                .OfType<double>()
                .Select(period => Numbers.Short(period))
                .DefaultIfEmpty("")
        );
        return $"The model of the sample had {Kinds(_samples.Select(fit => fit.Model.InWords(Part.Sample)))}."
            + (periods is "" ? "" : $" It included earlier pulses of the beam, at a period of {periods} ns.");
    }

    /// <summary>A width of zero and the intensity of a lone component are no constraints.</summary>
    private static bool IsHeld(PalsParameter one)
    {
        Quantity? quantity = Quantity.Of(one.Name);
        bool isTrivial =
            one.Value == 0 || quantity == Quantity.SampleFraction || (quantity == Quantity.Intensity && one.Value == 1);
        return one is { Free: false, Error: 0 } && quantity?.Part == Part.Sample && !isTrivial;
    }

    private string? Constraints()
    {
        static string PriorOf(PalsModelParameter one)
        {
            string value = $"{Numbers.WithError(one.Prior!.Value, one.Prior.Error)} {Quantity.UnitOf(one.Name)}";
            return $"{SymbolOf(one.Name)} = {value.TrimEnd()} (a prior)";
        }

        IEnumerable<string> priors = fits.SelectMany(fit => fit.Model.All)
            .Where(one => one.Prior is not null && one.Quantity.Part == Part.Sample)
            .Select(PriorOf);

        // Tied tails are named with the resolution.
        IEnumerable<string> ties = fits.SelectMany(fit => fit.Model.Ties).Where(tie => tie.Split("Tail").Length < 3);
        string[] all = [ValuesOf(_samples, IsHeld), .. ties, .. priors];
        all = Array.FindAll(all, one => one is not "");
        return all.Length > 0 ? $"The constraints were {Listed(all)}." : null;
    }

    private string Resolution()
    {
        static string ShapeOf(PalsFit fit) => fit.Model.InWords(Part.Resolution).Replace(", a sloping background", "");
        string widths = ValuesOf(fits, one => Quantity.Of(one.Name) == Quantity.Fwhm);
        return $"The resolution was described by {Kinds(fits.Select(ShapeOf))}"
            + (widths is "" ? "." : $", with {widths}.")
            + $" The background was {Kinds(fits.Select(BackgroundOf))}.";
    }

    private static string BackgroundOf(PalsFit fit) =>
        (fit.Model.Uses(Quantity.BackgroundSlope) ? "a sloping line" : "a constant")
        + (fit.Find(Quantity.Background.Name)!.Free ? " that was fitted" : " that was fixed");

    private string Source()
    {
        PalsFit[] corrected = Array.FindAll(fits, fit => fit.Model.Layout.Sources > 0);
        if (corrected.Length == 0)
            return "No source correction was made.";
        string values = ValuesOf(corrected, one =>
            Quantity.Of(one.Name) is { } kind && (kind == Quantity.SourceTau || kind == Quantity.SourceFraction)
        );
        string some = corrected.Length < fits.Length ? $" in {SpectraCount(corrected.Length)}" : "";
        PalsFit[] scaled = Array.FindAll(corrected, fit => fit.Model.FollowsLaw && !fit.Model.HasUnknownMaterial);
        string law =
            scaled.Length == 0
                ? ""
                : " The source's share followed the atomic number of the material by a power law, "
                    + "which comes from simulations.";
        string unknown = corrected.Any(fit => fit.Model.HasUnknownMaterial && !fit.IsReference)
            ? " Where no material was named, the share could differ widely from that of the reference."
            : "";
        return $"Annihilation in the source was part of the model{some}, with {values}.{law}{unknown}";
    }

    private string? References()
    {
        PalsFit[] references = Array.FindAll(fits, fit => fit.IsReference);
        if (references.Length == 0)
            return null;
        ILookup<bool, PalsFit> byFreed = references.ToLookup(fit => fit.Find("Tau1")!.Free);
        string LifetimeOf(IGrouping<bool, PalsFit> alike) =>
            $"{SpectraCount(alike.Count())} with {(alike.Key ? "a fitted " : "")}"
            + Values(alike.Select(fit => fit.Find("Tau1")!));
        return $"The references were {Listed(byFreed.Select(LifetimeOf))}.";
    }

    private string? Calibration() =>
        fits.Count(fit => fit.Model.Calibration is not null) is > 0 and int count
            ? $"For {SpectraCount(count)}, values of the spectrometer came from an earlier calibration."
            : null;

    private string? Shared()
    {
        static string KindOf(string scope) =>
            scope.Replace("the set-up", "set-up").Split(' ')[0] is ("set-up" or "group" or "material") and string kind
                ? $"within a {kind}"
                : $"for {scope}";
        static IEnumerable<KeyValuePair<string, string>> SharedBy(PalsFit fit) =>
            fit.Joint?.Scopes.Where(one => fit.Find(one.Key)?.Error > 0 && one.Key != Quantity.SampleFraction.Name)
            ?? [];

        IEnumerable<string> clauses = fits.SelectMany(SharedBy)
            .GroupBy(one => KindOf(one.Value), one => SymbolOf(one.Key))
            .Select(alike => $"{Listed(alike.Order(StringComparer.Ordinal))} {alike.Key}");
        if (!clauses.Any())
            return fits.Length > 1 && fits.All(fit => fit.Joint is null) ? "Each spectrum was fitted by itself." : null;
        int apart = fits.Count(fit => fit.Joint is null);
        return $"The spectra were fitted together{(apart > 0 ? $", apart from {apart}" : "")}. "
            + $"Common values were {string.Join("; ", clauses)}.";
    }

    private string Quality() => $"The reduced χ² was {Range(fits.Select(fit => fit.ReducedChiSquare))}.";

    private string Errors()
    {
        List<string> doubts = [];
        if (fits.Any(fit => fit.Rivals.Count(rival => rival.IsOtherModel) > 1))
            doubts.Add("other models, weighted by their information criterion");
        if (fits.Any(fit => fit.Rivals.Any(rival => rival.IsOtherWindow)))
            doubts.Add("other fitted ranges");
        doubts.AddRange(
            fits.SelectMany(fit => fit.Rivals)
                .Where(rival => !rival.IsOtherModel && !rival.IsOtherWindow)
                .Select(rival => rival.Rise is null ? rival.Doubt : "other solutions of the same model")
                .Where(doubt => doubt is not "")
                .Distinct()
        );
        string chosen = fits.Any(fit => fit.Rivals.Any(rival => rival.IsOtherModel))
            ? "What we did not give of the model was chosen by a Bayesian information criterion. "
            : "";
        return doubts.Count == 0
            ? $"{chosen}Errors are statistical, at one standard deviation, and hold if the model is true."
            : $"{chosen}Errors are total errors at one standard deviation. "
                + $"Beside the statistical error, they allow for: {string.Join("; ", doubts)}.";
    }

    private string Marks()
    {
        IEnumerable<string> marks = fits.SelectMany(
                fit => fit.Warnings.Where(one => one.IsSerious),
                (fit, one) => (one.Code, fit.Name)
            )
            .GroupBy(one => one.Code, one => one.Name)
            .Select(alike => $"{Footnotes.Of(alike.Key).TrimEnd('.')} ({string.Join(", ", alike.Distinct())}).");
        return marks.Any()
            ? $"The program marked these fits as doubtful. {string.Join(' ', marks)}"
            : "The program marked no fit as doubtful.";
    }
}
