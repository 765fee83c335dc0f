using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>A time that is unlikely to be meant as it stands, or that cannot be.</summary>
internal sealed record TimeFault(PalsModelParameter Parameter, string Message, bool Impossible = false);

/// <summary>
/// Finds times that look as if they were typed in picoseconds. They are refused when a model is made or used, and not
/// when it is read, so that a stored fit which has one still opens.
/// </summary>
internal static class TimeChecks
{
    public const string Unit = "Times are in ns: write 382 ps as 0.382.";

    /// <summary>
    /// In ns. Every sample has free positrons under 1 ns, and in picoseconds no lifetime is less than this.
    /// </summary>
    private const double LongestShortest = 50;

    /// <summary>
    /// A log-normal component that is twice as wide as it is long spans more than a decade of lifetimes.
    /// </summary>
    private const double WidestSpread = 2;

    public static void RefuseImpossible(PalsModel model, Func<string, string> placeOf)
    {
        if (Find(model).Find(fault => fault.Impossible) is not { } fault)
            return;
        string key =
            fault.Parameter.Value is null && fault.Parameter.Prior is not null
                ? TieKeys.PriorKey(fault.Parameter.Name)
                : fault.Parameter.Quantity.Key;
        throw PalsException.BadConfig(placeOf(key), fault.Message);
    }

    /// <summary>At most one fault for each parameter.</summary>
    public static List<TimeFault> Find(PalsModel model)
    {
        List<TimeFault> faults = [];
        for (int i = 0; i < model.All.Length; i++)
        {
            PalsModelParameter parameter = model.All[i];
            if (parameter.Quantity.Dimension.Plausible is not { } usual)
                continue;
            double plausible = parameter.Quantity.Plausible ?? usual;
            TimeFault? fault = InValue(parameter, parameter.Value, plausible)
                ?? InValue(parameter, parameter.Prior?.Value, plausible)
                ?? InLimits(parameter, plausible)
                ?? AmongComponents(model, i);
            if (fault is not null)
                faults.Add(fault);
        }

        return faults;
    }

    /// <summary>A bound that the user widened to hold the value shows that the value is meant.</summary>
    private static TimeFault? InValue(PalsModelParameter parameter, double? given, double plausible)
    {
        if (given is not { } value)
            return null;
        Dimension dimension = parameter.Quantity.Dimension;
        bool withinBounds = value >= parameter.Min && value <= parameter.Max;
        string Stated() => $"{parameter.Name} is {Numbers.Short(value)} ns";

        // Time zero may lie anywhere, given a zero channel that is as far from the peak.
        if (dimension == Dimension.Position)
        {
            return withinBounds
                ? null
                : new TimeFault(parameter, $"{Stated()}, which is far from the zero channel. {Unit}");
        }

        if (value > dimension.Max && !withinBounds)
            return new TimeFault(parameter, $"{Stated()}, which no spectrum has. {Unit}", Impossible: true);
        if (value > plausible)
        {
            return new TimeFault(
                parameter,
                $"{Stated()}, where more than {Numbers.Short(plausible)} ns is unheard of. {Unit}"
            );
        }

        if (value < dimension.Min && !withinBounds)
            return new TimeFault(parameter, $"{Stated()}, far less than a spectrometer can resolve. {Unit}");
        return null;
    }

    private static TimeFault? InLimits(PalsModelParameter parameter, double plausible)
    {
        Dimension dimension = parameter.Quantity.Dimension;
        if (parameter.Prior is { } prior && prior.Error > Math.Max(Math.Abs(prior.Value), Dimension.Position.Max / 2))
        {
            return new TimeFault(
                parameter,
                $"The prior of {parameter.Name} has an error of {Numbers.Short(prior.Error)} ns, which says nothing. "
                    + $"{Unit}"
            );
        }

        if (!parameter.Free || dimension == Dimension.Position)
            return null;

        if (parameter.Min > plausible)
        {
            string message =
                $"{parameter.Name} must be at least {Numbers.Short(parameter.Min)} ns, which is unheard of. {Unit}";
            return new TimeFault(parameter, message, Impossible: parameter.Min > dimension.Max);
        }

        // "inf" says that no bound is wanted.
        bool idle = parameter.Max > dimension.Max && parameter.Max < dimension.Most;
        return idle
            ? new TimeFault(
                parameter,
                $"{parameter.Name} may be up to {Numbers.Short(parameter.Max)} ns, which bounds nothing. {Unit}"
            )
            : null;
    }

    private static TimeFault? AmongComponents(PalsModel model, int index)
    {
        PalsModelParameter parameter = model.All[index];
        if (parameter.Value is not { } value)
            return null;
        if (
            parameter.Quantity == Quantity.Sigma
            && value > WidestSpread * model[Quantity.Tau, model.Layout.MemberAt(index)].Value
        )
        {
            return new TimeFault(
                parameter,
                $"{parameter.Name} is {Numbers.Short(value)} ns, far more than its lifetime. {Unit}"
            );
        }

        bool isLongTau = parameter.Quantity == Quantity.Tau && value > LongestShortest && model.Layout.Trapped == 0;
        if (isLongTau && model.Layout.Indices(Quantity.Tau).All(i => model.All[i].Value > LongestShortest))
        {
            return new TimeFault(
                parameter,
                $"{parameter.Name} is {Numbers.Short(value)} ns, and the sample has no short lifetime. {Unit}"
            );
        }

        return null;
    }
}
