using System.Collections;
using System.Management.Automation.Language;

namespace PalsPS.Commands;

internal abstract class Completer : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        string typed = wordToComplete.Trim('@', '{', '}', '\'', '"', ' ');
        return Choices()
            .Where(choice =>
                choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase)
                || choice.Contains("." + typed, StringComparison.OrdinalIgnoreCase)
            )
            .Select(choice => new CompletionResult(
                Insert(choice),
                choice,
                CompletionResultType.ParameterValue,
                Tip(choice)
            ));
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
    protected override IEnumerable<string> Choices() =>
        Quantity.All.SelectMany(quantity =>
            quantity.Group == Group.Single
                ? [quantity.Name]
                : ((string[])["1", "2", "3", "4", "*"]).Select(suffix => quantity.Name + suffix)
        );
}

/// <summary>
/// PowerShell asks no completer inside a hashtable's braces, so this completes the start of a key to a whole table.
/// </summary>
internal sealed class SettingCompleter : Completer
{
    protected override IEnumerable<string> Choices() => ConfigKey.Names;

    protected override string Insert(string choice) => $"@{{ '{choice}' = ";

    protected override string Tip(string choice) =>
        ConfigKey.All.FirstOrDefault(key => key.Key == choice)?.Words is { } words ? string.Join(" | ", words) : choice;
}
