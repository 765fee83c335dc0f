using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Reporting.Logs;

/// <summary>Properties from a name, by the named groups of a regular expression.</summary>
internal sealed partial class NamePattern : IPropertySource
{
    /// <summary>A pattern that needs this long for one name would never end.</summary>
    private static readonly TimeSpan LongestMatch = TimeSpan.FromSeconds(2);

    private readonly Regex _pattern;
    private readonly string[] _groups;

    public NamePattern(string pattern)
    {
        const string Example = "'(?<Temperature>-?[\\d.,]+)K'";
        try
        {
            _pattern = new Regex(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant, LongestMatch);
        }
        catch (ArgumentException e)
        {
            throw PalsException.BadConfig(
                "-Pattern",
                $"this is no regular expression. {e.Message} Write it as {Example}."
            );
        }

        _groups = Array.FindAll(_pattern.GetGroupNames(), name => !char.IsAsciiDigit(name[0]));
        if (_groups.Length == 0)
            throw PalsException.BadConfig(
                "-Pattern",
                $"it has no named group, and so gives no property. Write it as {Example}."
            );
    }

    public Dictionary<string, object?> For(NamedItem item, Action<string> warn)
    {
        // The extension counts only for a pattern that needs it.
        string name = item.Name;
        Match[] matches = Matches(name, item);
        if (matches.Length == 0 && item.FileName is not null)
            matches = Matches(name = item.FileName, item);
        if (matches.Length == 0)
            throw PalsException.CannotAnalyse(
                item.Label,
                "the pattern does not match this name, so it gets no property. Correct the pattern or the name."
            );

        Dictionary<string, object?> properties = [];
        foreach (string group in _groups)
        {
            string[] texts =
            [
                .. matches
                    .SelectMany(match => match.Groups[group].Captures)
                    .Select(capture => capture.Value)
                    .Distinct(),
            ];
            if (texts.Length > 1)
            {
                throw PalsException.CannotAnalyse(
                    item.Label,
                    $"the pattern matches more than once, and {group} could be "
                        + $"{string.Join(" or ", texts.Select(text => Lines.Quote(text)))}. Make it more exact, "
                        + "for example with ^ or $."
                );
            }

            if (matches.FirstOrDefault(match => match.Groups[group].Success) is not { } found)
                continue;
            properties[group] = new WrittenValues([]).Read(PointAsP().Replace(texts[0], "."), out string? doubt);
            if (properties[group] is double)
                doubt = CheckNumber(name, found, found.Groups[group], item);
            if (doubt is not null)
                warn($"{item.Label}: its {group}, {Lines.Quote(texts[0])}, {doubt}.");
        }

        return properties;
    }

    /// <summary>
    /// A number that goes on beyond the match was cut, as 5 is from -20.5. What the pattern matches around its group is
    /// meant.
    /// </summary>
    private static string? CheckNumber(string name, Match match, Capture number, NamedItem item)
    {
        string before = name[..number.Index];
        string after = name[(number.Index + number.Length)..];
        bool startsMatch = number.Index == match.Index;
        bool endsMatch = number.Index + number.Length == match.Index + match.Length;
        bool isSigned = number.Value[0] is '-' or '−' or '–';
        bool isCut = (startsMatch && OpensNumber().IsMatch(before)) || (endsMatch && ClosesNumber().IsMatch(after));
        string group = ((System.Text.RegularExpressions.Group)number).Name;
        string taken = $"the pattern takes {Lines.Quote(number.Value)} for {group}";
        if (isSigned && before is [.., >= '0' and <= '9'])
        {
            throw PalsException.CannotAnalyse(
                item.Label,
                $"{taken}, but that dash joins the two ends of a range. For its second end write the group as "
                    + $"(?<{group}>[\\d.,]+), and for its first end as (?<{group}>[\\d.,]+)-[\\d.,]+."
            );
        }

        if (startsMatch && number.Length == 1 && before is [.., >= '0' and <= '9', '_'])
        {
            throw PalsException.CannotAnalyse(
                item.Label,
                $"{taken}, but the _ before it may be a decimal mark. If it is one, write it as a point in the name. "
                    + "If not, begin the pattern with that _."
            );
        }

        if (isCut)
        {
            throw PalsException.CannotAnalyse(
                item.Label,
                $"{taken}, which is only a piece of a number there. Let the group take a sign and decimals, as in "
                    + $"(?<{group}>-?[\\d.,p]+), and match what stands before it."
            );
        }

        return isSigned && before.Length > 0 && char.IsLetter(before[^1])
            ? "was read as negative. If the dash only separates, match it outside the group"
            : null;
    }

    /// <summary>Names often have 20p5 for 20.5.</summary>
    [GeneratedRegex(@"(?<=^-?\d+)[pP](?=\d+$)")]
    private static partial Regex PointAsP();

    /// <summary>A digit, a digit with a decimal mark, or a minus that follows no letter or digit.</summary>
    [GeneratedRegex(@"(\d[.,pP]?|(^|[^\p{L}\d])[-−–])$")]
    private static partial Regex OpensNumber();

    [GeneratedRegex(@"^[.,pP]?\d")]
    private static partial Regex ClosesNumber();

    private Match[] Matches(string name, NamedItem item)
    {
        try
        {
            return
            [
                .. _pattern
                    .Matches(name)
                    .Where(match => match.Length > 0 || _groups.Any(group => match.Groups[group].Length > 0)),
            ];
        }
        catch (RegexMatchTimeoutException)
        {
            throw PalsException.CannotAnalyse(
                item.Label,
                "the pattern takes too long on this name. Avoid a repeat within a repeat."
            );
        }
    }
}
