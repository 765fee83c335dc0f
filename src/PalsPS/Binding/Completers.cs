using System.Collections;
using System.Management.Automation.Language;
using PalsPS.Analysis.Budgets;
using PalsPS.Analysis.Laws;
using PalsPS.Configuration;
using PalsPS.Models.Parameters;
using PalsPS.Spectra.Readers;

namespace PalsPS.Binding;

internal abstract class Completer : IArgumentCompleter
{
    /// <summary>The parameters that are already typed.</summary>
    protected IDictionary Bound { get; private set; } = new Hashtable();

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        Bound = fakeBoundParameters;
        string typed = wordToComplete.Trim('@', '{', '}', '\'', '"', ' ');
        bool Continues(string choice) =>
            choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase)
            || choice.Contains("." + typed, StringComparison.OrdinalIgnoreCase);
        CompletionResult Result(string choice) =>
            new(Insert(choice), choice, CompletionResultType.ParameterValue, Tip(choice));
        return Choices().Where(Continues).Select(Result);
    }

    protected abstract IEnumerable<string> Choices();

    protected virtual string Insert(string choice) => choice;

    protected virtual string Tip(string choice) => choice;
}

internal sealed class FormatCompleter : Completer
{
    protected override IEnumerable<string> Choices() => SpectrumReader.FormatNames;
}

internal sealed class ParameterCompleter : Completer
{
    private static readonly string[] UsualNumbers = ["1", "2", "3", "4", "*"];

    /// <summary>The names that a model is likely to have.</summary>
    public static IEnumerable<string> Names => Quantity.All.SelectMany(NamesOf);

    public static IEnumerable<string> WithoutWildcards => Names.Where(name => !name.EndsWith('*'));

    protected override IEnumerable<string> Choices() => Names;

    private static IEnumerable<string> NamesOf(Quantity quantity) =>
        quantity.List == ListKind.Single ? [quantity.Name] : UsualNumbers.Select(number => quantity.Name + number);
}

/// <summary>Completes a parameter's name, or that of a mean lifetime.</summary>
internal sealed class ResultCompleter : Completer
{
    protected override IEnumerable<string> Choices() =>
        [.. ParameterCompleter.Names, nameof(PalsFit.MeanLifetime), nameof(PalsFit.MeanPositronLifetime)];
}

/// <summary>Completes what a trend is usually fitted to: a fit's results, and those of a pore.</summary>
internal sealed class TrendValueCompleter : Completer
{
    protected override IEnumerable<string> Choices() =>
        [
            nameof(PalsFit.MeanLifetime),
            nameof(PalsFit.MeanPositronLifetime),
            .. ParameterCompleter.WithoutWildcards,
            nameof(PalsPoreSize.MeanVolume),
            nameof(PalsPoreSize.Volume),
            nameof(PalsPoreSize.FreeVolume),
            nameof(PalsPoreSize.Size),
        ];
}

/// <summary>Completes a parameter of the chosen law to the start of a table.</summary>
internal sealed class LawCompleter : Completer
{
    protected override IEnumerable<string> Choices()
    {
        IEnumerable<Law> laws = Law.Named(Bound["Law"]?.ToString()) is { } chosen ? [chosen] : Law.All;
        return laws.SelectMany(law => law.Parameters).Select(parameter => parameter.Name).Distinct();
    }

    protected override string Insert(string choice) => $"@{{ {choice} = ";
}

/// <summary>Completes the first name of an equation.</summary>
internal sealed class TieCompleter : Completer
{
    protected override IEnumerable<string> Choices() => ParameterCompleter.WithoutWildcards;

    protected override string Insert(string choice) => $"'{choice} = ";
}

/// <summary>Completes a name to the start of a table, as <see cref="SettingCompleter"/> does a key.</summary>
internal sealed class PriorCompleter : Completer
{
    protected override IEnumerable<string> Choices() => ParameterCompleter.WithoutWildcards;

    protected override string Insert(string choice) => $"@{{ {choice} = ";

    protected override string Tip(string choice) => $"{choice} = value, error";
}

internal sealed class InputCompleter : Completer
{
    protected override IEnumerable<string> Choices() =>
        [VariedInputs.ChannelWidth, VariedInputs.ResolutionTau, .. ParameterCompleter.WithoutWildcards];

    protected override string Insert(string choice) => $"@{{ {choice} = ";
}

/// <summary>
/// PowerShell asks no completer inside a hashtable's braces, so this completes the start of a key to a whole table.
/// </summary>
internal sealed class SettingCompleter : Completer
{
    protected override IEnumerable<string> Choices() => KnownKeys.Names;

    protected override string Insert(string choice) => $"@{{ '{choice}' = ";

    protected override string Tip(string choice) =>
        ConfigKey.All.FirstOrDefault(key => key.Key == choice)?.Words is { } words ? string.Join(" | ", words) : choice;
}
