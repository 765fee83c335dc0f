namespace PalsPS;

/// <summary>The warnings that follow from a fit's values and errors.</summary>
internal static class ParameterChecks
{
    public static List<PalsWarning> Run(PalsFit fit, FitWindow window, Solution solution)
    {
        List<PalsWarning> warnings = [];
        void Warn(string code, string message) => warnings.Add(new PalsWarning(code, message));

        if (!fit.Converged)
        {
            Warn(
                "NotConverged",
                "The search stopped before it reached a minimum, so values and errors are not final. "
                    + "Raise max_evaluations, use method = auto, or fit fewer parameters."
            );
        }
        if (fit.SignalCounts <= 0 || fit.Spectrum.PeakChannel > fit.LastChannel)
        {
            Warn(
                "NoSignal",
                "The window holds no decay above the background. "
                    + $"Choose one that starts near the peak, at channel {fit.Spectrum.PeakChannel}."
            );
        }
        if (Names(fit, (parameter, _) => parameter.AtBound) is { Length: > 0 } bound)
        {
            Warn(
                "AtBound",
                $"At a bound, where errors do not hold: {bound}. "
                    + "Widen the bound, fix the value, or remove the component."
            );
        }
        if (Names(fit, (parameter, quantity) => IsUndetermined(fit, parameter, quantity)) is { Length: > 0 } loose)
        {
            Warn(
                "Degenerate",
                $"The data do not determine {loose}. "
                    + (
                        fit.Config.Constraints == ConstraintModes.None
                            ? "With constraints = none the scale of each family of shares is free; fix one member "
                                + "of each, or use constraints = exact."
                            : "Fit fewer components or Gaussians, or fix some values."
                    )
            );
        }

        PalsParameter[] taus = [.. fit.All(Quantity.Tau)];
        PalsParameter[] shares = [.. fit.All(Quantity.Intensity)];
        double reach = window.End;
        for (int c = 0; c < taus.Length; c++)
        {
            if (shares[c].Value < 0)
            {
                Warn(
                    "NegativeIntensity",
                    $"{shares[c].Name} is negative, which the trapping model gives only for a defect lifetime below "
                        + "the bulk's. Check the model, or bound defect_tau."
                );
            }
            else if (shares[c].Value < 2 * shares[c].Error)
            {
                Warn(
                    "ZeroIntensity",
                    $"{shares[c]} is within two errors of zero, so the data may not need this component. "
                        + "Try one fewer, or compare with Find-PalsModel."
                );
            }
            if (taus[c].Error > 0 && 3 * taus[c].Value > reach)
            {
                Warn(
                    "LongLifetime",
                    $"{taus[c]} ns is long for a window that ends {Numbers.Short(reach, 3)} ns after the peak, "
                        + "so it trades against the background. "
                        + "Extend the window, or fix the background from channels before the peak."
                );
            }
            if (c > 0 && AreUnresolved(fit, taus, shares, c))
            {
                Warn(
                    "Unresolved",
                    $"{taus[c - 1]} and {taus[c]} ns are hard to separate, "
                        + "so their errors and those of their intensities may be far too small. "
                        + "Quote the mean lifetime, fix one of the two, or use "
                        + "Measure-PalsUncertainty -Method Profile."
                );
            }
        }

        foreach (Solution rival in solution.Rivals)
        {
            if (Difference(fit, rival) is not { } difference)
                continue;
            Warn(
                "Ambiguous",
                $"Another solution, with {difference}, fits about as well (statistic "
                    + $"{Invariant($"{rival.Statistic - solution.Statistic:+0.00;-0.00}")}). "
                    + "Fix or bound what you know, or fit fewer components."
            );
            break;
        }
        return warnings;
    }

    private static string Names(PalsFit fit, Func<PalsParameter, Quantity, bool> test) =>
        string.Join(
            ", ",
            fit.Parameters.Where((parameter, i) => test(parameter, fit.Reported[i].Quantity))
                .Select(parameter => parameter.Name)
        );

    /// <summary>An error as large as the whole range that the quantity could sensibly have.</summary>
    private static bool IsUndetermined(PalsFit fit, PalsParameter parameter, Quantity quantity)
    {
        if (!parameter.Free || (parameter.AtBound && quantity == Quantity.Sigma))
            return false;
        double range =
            quantity.Family != Family.None ? 0.5
            : quantity.IsLifetime || quantity == Quantity.Fwhm ? parameter.Value
            : quantity == Quantity.Shift || quantity == Quantity.TimeZero ? fit.State[fit.Model.Layout[Quantity.Fwhm]]
            : 10 * (parameter.Value + 1);
        return !(parameter.Error < range);
    }

    /// <summary>
    /// Neighbours closer than a factor of 1.4 lie in a curved valley that errors from the covariance cannot describe.
    /// Further apart, the sign is that their difference, or the weaker one's intensity, is lost in their correlation.
    /// </summary>
    private static bool AreUnresolved(PalsFit fit, PalsParameter[] taus, PalsParameter[] shares, int c)
    {
        PalsParameter a = taus[c - 1];
        PalsParameter b = taus[c];
        if (a.Error == 0 && b.Error == 0)
            return false;
        double[] Slope(PalsParameter parameter) =>
            fit.Reported.Find(reported => reported.Name == parameter.Name)!.Slope;
        double Covariance(PalsParameter x, PalsParameter y) => Vectors.Form(Slope(x), fit.StateCovariance, Slope(y));

        double gap = Math.Abs(b.Value - a.Value);
        double gapError = Math.Sqrt(Math.Max(0, a.Error * a.Error + b.Error * b.Error - 2 * Covariance(a, b)));
        PalsParameter weaker = shares[c].Value < shares[c - 1].Value ? shares[c] : shares[c - 1];
        bool traded =
            weaker.Value < 3 * weaker.Error
            && Covariance(shares[c - 1], shares[c]) < -0.9 * shares[c - 1].Error * shares[c].Error;
        return (gap < 0.4 * Math.Min(a.Value, b.Value) && a.Error > 0 && b.Error > 0) || gap < 3 * gapError || traded;
    }

    /// <summary>
    /// A rival's lifetimes, if one of them or an intensity lies more than three errors from the fit's.
    /// </summary>
    private static string? Difference(PalsFit fit, Solution rival)
    {
        List<ReportedParameter> other = ReportedParameters.Of(
            fit.Model,
            [.. fit.Model.Layout.RisingOrder(rival.State).Select(i => rival.State[i])]
        );
        bool differs = other
            .Zip(fit.Parameters)
            .Any(pair =>
                (pair.First.Quantity == Quantity.Tau || pair.First.Quantity == Quantity.Intensity)
                && Math.Abs(pair.First.Value - pair.Second.Value) > 3 * pair.Second.Error + 1e-9
            );
        return differs
            ? $"lifetimes {string.Join(", ", other.Where(p => p.Quantity == Quantity.Tau).Select(p => Numbers.Short(p.Value, 3)))} ns"
            : null;
    }
}
