using System.Collections;
using System.Globalization;
using PalsPS.Common;

namespace PalsPS.Binding;

/// <summary>Numbers that arrive as text, as from Import-Csv. PowerShell's own conversion reads "0,5" as 5.</summary>
internal static class NumberText
{
    /// <summary>A finite number, or text that is one with a decimal point or comma. Null for anything else.</summary>
    public static double? Read(object? value)
    {
        object? plain = Portable.Unwrap(value);
        if (plain is string text)
        {
            text = text.Trim();
            return !Numbers.HasAmbiguousComma(text) && Numbers.TryParse(text, out double parsed) ? parsed : null;
        }

        if (!IsNumber(plain))
            return null;
        double number = Convert.ToDouble(plain, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? number : null;
    }

    public static bool IsNumber(object? value) =>
        value is double or float or decimal or int or long or short or byte or uint or ulong;

    /// <summary>The first text with a comma in a value or a list, if there is one.</summary>
    public static string? WithComma(object? value) =>
        Portable.Unwrap(value) switch
        {
            string text => text.Contains(',') ? text : null,
            double[] => null,
            IList items => items.Cast<object?>().Select(WithComma).FirstOrDefault(text => text is not null),
            _ => null,
        };

    public static string CommaMessage(string text) =>
        $"the comma in the text {Lines.Quote(text)} may be a decimal mark, a thousands mark or part of a list. "
        + "Pass numbers, or text with a decimal point.";
}

/// <summary>Keeps a parameter that takes numbers from reading a decimal comma as a thousands mark.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NoCommaAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        NumberText.WithComma(inputData) is { } text
            ? throw new ArgumentTransformationMetadataException(NumberText.CommaMessage(text))
            : inputData;
}
