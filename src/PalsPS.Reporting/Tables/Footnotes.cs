using PalsPS.Common;

namespace PalsPS.Reporting.Tables;

/// <summary>Serious warnings as the reader of a paper needs them, who knows none of our codes.</summary>
internal static class Footnotes
{
    private static readonly Dictionary<string, string> Sentences = new()
    {
        [WarningCodes.ChannelWidth] = "The time scale is in doubt.",
        [WarningCodes.Drift] = "The summed runs have their peaks in different channels.",
        [WarningCodes.Reversed] = "Time seems to run backwards in the spectrum.",
        [WarningCodes.Shoulder] = "The decay has a shoulder that no lifetime describes.",
        [WarningCodes.UnevenChannels] = "The channels differ in width.",
        [WarningCodes.SameRun] = "One run was used twice.",
        [WarningCodes.NotLifetime] = "The spectrum shows no decay.",
        [WarningCodes.NotCounts] = "The data are not raw counts.",
        [WarningCodes.ImplausibleTime] = "A given time is implausible.",
        [WarningCodes.NotConverged] = "The fit did not converge.",
        [WarningCodes.NoSignal] = "The fitted range holds no decay.",
        [WarningCodes.AtBound] = "A parameter lies at a bound.",
        [WarningCodes.Degenerate] = "The data do not determine all parameters.",
        [WarningCodes.Unresolved] = "Two lifetimes are not resolved.",
        [WarningCodes.Ambiguous] = "Another solution fits about as well.",
        [WarningCodes.ModelDependent] = "The values depend on the model or on the fitted range.",
        [WarningCodes.Renumbered] = "The components changed their order in the fit.",
        [WarningCodes.BetterOrder] = "The constraints fit better on other components.",
        [WarningCodes.PriorConflict] = "The data disagree with a value known from elsewhere.",
        [WarningCodes.ImplausibleSource] = "A fitted lifetime of the source is implausibly short.",
        [WarningCodes.NegativeIntensity] = "An intensity is negative.",
        [WarningCodes.LongLifetime] = "A lifetime is too long for the fitted range.",
        [WarningCodes.WrongPeriod] = "The counts contradict the period of the beam.",
        [WarningCodes.PinnedToPeak] = "Time zero was held at the highest channel.",
        [WarningCodes.PoorFit] = "The model fits poorly.",
        [WarningCodes.ResidualStructure] = "The residuals show structure.",
        [WarningCodes.LowCounts] = "The counts are too few for least squares.",
        [WarningCodes.MixedModels] = "The spectra were fitted with different models.",
        [WarningCodes.Outlier] = "Fitted apart from the series.",
        [WarningCodes.MissingComponent] = "The spectrum has another number of components than the rest.",
        [WarningCodes.Interrupted] = "Channels that interrupt the decay were left out.",
        [WarningCodes.PoorReference] = "The reference cannot be relied on.",
        [WarningCodes.OpenInterval] = "The interval is open at one end.",
        [WarningCodes.DeeperMinimum] = "A better fit exists.",
        [WarningCodes.EdgePeak] = "The distribution reaches an end of its range.",
        [WarningCodes.NegativeRate] = "A trapping rate is negative.",
        [WarningCodes.Saturated] = "Saturated trapping gives only a lower limit of the rate.",
        [WarningCodes.NotADefect] = "A lifetime of positronium was counted as that of a defect.",
        [WarningCodes.OutsideModel] = "The value lies outside the range of its model.",
        [WarningCodes.Undetermined] = "The data do not determine all parameters of the law.",
        [WarningCodes.NoKink] = "A straight line fits about as well.",
        [WarningCodes.KinkAtEnd] = "The transition may lie outside the measured range.",
        [WarningCodes.NoPlateau] = "The data do not reach a plateau of the law.",
        [WarningCodes.MarkedPoints] = "The result depends on doubtful fits.",
        [WarningCodes.LostCovariance] = "Errors that have a common part were taken as independent.",
    };

    /// <summary>A remark has no sentence, since it earns no footnote.</summary>
    public static string Of(string code) => Sentences.GetValueOrDefault(code, $"Warning: {code}.");

    /// <summary>a to z, then aa, ab and so on.</summary>
    public static string Letter(int index) =>
        index < 26 ? $"{(char)('a' + index)}" : Letter(index / 26 - 1) + Letter(index % 26);
}
