using System.Globalization;
using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Reporting.Charts;

/// <summary>
/// A warning with what its message names. Stored fits have only the message, so that is read.
/// </summary>
/// <param name="Parameters">The names of the values that it is about.</param>
/// <param name="Times">The start and the end of each run of channels that it is about, in ns.</param>
internal sealed partial record WarningPointer(
    string Code,
    string Message,
    bool IsSerious,
    string[] Parameters,
    double[][] Times
)
{
    /// <summary>The serious ones come first.</summary>
    public static WarningPointer[] AllOf(PalsFit fit) =>
        [.. fit.Warnings.OrderBy(warning => !warning.IsSerious).Select(warning => Of(warning, fit))];

    private static WarningPointer Of(PalsWarning warning, PalsFit fit)
    {
        // The spectrum's own name may hold anything.
        string text =
            warning.Code == WarningCodes.Outlier && fit.Name is not ""
                ? warning.Message.Replace(fit.Name, "", StringComparison.Ordinal)
                : warning.Message;
        IEnumerable<string> known = fit.Parameters.Append(fit.Mean).Select(parameter => parameter.Name);
        string[] parameters = [.. Tie.NamesIn(text).Intersect(known)];

        static int Whole(Capture digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);
        static ChannelRange RangeOf(Capture range) =>
            new(Whole(Digits().Matches(range.Value)[0]), Whole(Digits().Matches(range.Value)[^1]));
        ChannelRange[] ranges =
        [
            .. Channels().Matches(text).SelectMany(match => match.Groups["range"].Captures).Select(RangeOf),
        ];

        // What names no channels and no single parameter is about the whole window.
        if (ranges.Length == 0 && (parameters.Length == 0 || warning.Code == WarningCodes.PoorFit))
            ranges = [new ChannelRange(fit.FirstChannel, fit.LastChannel)];
        double Time(int channel) => (channel - fit.ZeroChannel) * fit.Spectrum.RequireWidth();
        double[][] times = Array.ConvertAll(ranges, range => new[] { Time(range.First), Time(range.Last + 1) });
        return new WarningPointer(warning.Code, warning.Message, warning.IsSerious, parameters, times);
    }

    [GeneratedRegex(@"\b[Cc]hannels? (?<range>[0-9]{1,8}(-[0-9]{1,8})?)(, (?<range>[0-9]{1,8}-[0-9]{1,8}))*")]
    private static partial Regex Channels();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
