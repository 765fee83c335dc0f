using System.Globalization;
using PalsPS.Common;

namespace PalsPS.Spectra;

/// <summary>A spectrum with what the user has added to it.</summary>
internal sealed record Run(PalsSpectrum Spectrum, IReadOnlyDictionary<string, object?> Properties);

/// <summary>Sums runs: all of them, those with one value of a property, or so many in turn.</summary>
internal sealed class RunSums(string? groupBy, int? every, string? name, Action<string> warn)
{
    public List<Run> Of(Run[] runs, bool align)
    {
        List<Run> sums = [];
        foreach (IGrouping<string?, Run> group in runs.GroupBy(LabelOf))
        {
            foreach ((int k, Run[] part) in group.Chunk(every ?? runs.Length).Index())
            {
                string?[] words = [name ?? groupBy, group.Key, every is null ? null : Invariant($"{k + 1}")];
                string? own = words[0] is null ? null : string.Join('_', words.OfType<string>());
                PalsSpectrum sum = SpectrumMerger.Merge([.. part.Select(run => run.Spectrum)], align, own);
                if (part.Length < every)
                    warn(Invariant($"{sum.Name}: only {part.Length} run(s) were left for this sum, and not {every}."));
                sums.Add(new Run(sum, PropertiesOf(part)));
            }
        }

        return sums;
    }

    /// <summary>The mean of numbers or of dates, by the runs' counts. Null for anything else.</summary>
    private static object? MeanOf(object?[] values, Run[] runs)
    {
        double total = runs.Sum(run => run.Spectrum.TotalCounts);
        double Mean(Func<object?, double> number) =>
            values.Zip(runs, (value, run) => number(value) * run.Spectrum.TotalCounts / total).Sum();
        if (total > 0 && values.All(value => value is double or int or long))
            return Numbers.Tidy(Mean(value => Convert.ToDouble(value, CultureInfo.InvariantCulture)));
        if (total > 0 && values is [DateTime first, ..] && values.All(value => value is DateTime))
            return first.AddSeconds(Math.Round(Mean(value => ((DateTime)value! - first).TotalSeconds)));
        return null;
    }

    private string? LabelOf(Run run)
    {
        if (groupBy is null)
            return null;
        return run.Properties.GetValueOrDefault(groupBy) switch
        {
            null or "" => throw PalsException.CannotAnalyse(
                run.Spectrum.Label,
                $"it has no {Lines.Quote(groupBy)} to group by. Check the name, or add it with Add-PalsProperty."
            ),
            DateTime date => Invariant($"{date:yyyy-MM-dd_HH.mm.ss}"),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
    }

    /// <summary>
    /// What all runs have alike holds for their sum. Sums along a series also need their mean time or temperature.
    /// </summary>
    private Dictionary<string, object?> PropertiesOf(Run[] runs)
    {
        Dictionary<string, object?> properties = [];
        foreach (string key in runs[0].Properties.Keys)
        {
            object?[] values = [.. runs.Select(run => run.Properties.GetValueOrDefault(key))];
            if (values.Distinct().Count() == 1)
                properties[key] = values[0];
            else if ((groupBy is not null || every is not null) && MeanOf(values, runs) is { } mean)
                properties[key] = mean;
        }

        return properties;
    }
}
