using System.Collections.Concurrent;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;

namespace PalsPS.Binding;

/// <summary>
/// Gives results their parameters as properties, such as Tau1 and Tau1Error. PowerShell keeps such notes with the
/// object itself, so they, and those that the user adds, are found again when it comes back as a typed argument.
/// </summary>
internal static class Results
{
    private static readonly ConcurrentDictionary<string, string[]> ErrorNames = new();

    public static IReadOnlyDictionary<string, object?> None { get; } = new Dictionary<string, object?>();

    public static PSObject Wrap(PalsFit fit, IReadOnlyDictionary<string, object?> added)
    {
        static PalsEstimate Estimate(PalsParameter one) =>
            new(one.Name, one.Value, one.Error) { TotalError = one.TotalError, LowerLimit = one.LowerLimit };
        return WithAdded(Wrap(fit, fit.Parameters.Select(Estimate)), added);
    }

    public static PSObject Wrap(object derived, IEnumerable<PalsEstimate> parameters)
    {
        PSObject result = PSObject.AsPSObject(derived);
        void Add(string name, double value) =>
            result.Properties.Add(new ResultProperty(name, value), preValidated: true);
        foreach (PalsEstimate one in parameters)
        {
            string[] errorNames = ErrorNames.GetOrAdd(one.Name, name => ErrorColumns.Of(name, statistical: true));
            Add(one.Name, one.Value);
            Add(errorNames[0], one.Error);
            Add(errorNames[1], one.TotalError);
            if (one.LowerLimit is { } limit)
                Add(one.Name + ErrorColumns.LowerLimit, limit);
        }

        return result;
    }

    public static PSObject WithAdded(object item, IReadOnlyDictionary<string, object?> added)
    {
        PSObject result = PSObject.AsPSObject(item);
        foreach ((string name, object? value) in added.Count > 0 ? Headings.WithBareNames(added) : [])
        {
            bool isSet = result.Properties[name] is { } present && IsUsers(present);
            if (!isSet && (added.ContainsKey(name) || !IsTaken(result, name)))
                Set(result, name, value);
        }
        return result;
    }

    /// <summary>True if the object has a value of its own by this name, or if another of its kind could.</summary>
    public static bool IsTaken(PSObject item, string name) =>
        item.Members[name] is { } present ? !IsUsers(present) : ResultKind.Of(item.TypeNames)?.Owns(name) == true;

    /// <summary>Sets a user's property. Where its name is taken, it gets another, which this gives.</summary>
    public static string Set(PSObject item, string name, object? value)
    {
        if (IsTaken(item, name))
            name += Row.UserSuffix;
        item.Properties.Add(new PSNoteProperty(name, value));
        return name;
    }

    /// <summary>
    /// The properties that the user added: not a fit's parameters, nor PowerShell's own notes on files and remote
    /// objects.
    /// </summary>
    public static IReadOnlyDictionary<string, object?> AddedTo(object? item)
    {
        if (item is null)
            return None;
        PSObject wrapped = PSObject.AsPSObject(item);

        // On a deserialised file, what the user added cannot be told from what PowerShell did.
        if (wrapped.TypeNames[0].StartsWith("Deserialized.System.IO.", StringComparison.Ordinal))
            return None;
        Dictionary<string, object?> added = new(StringComparer.OrdinalIgnoreCase);
        foreach (PSPropertyInfo property in wrapped.Properties)
        {
            if (IsUsers(property) && !IsResultName(property.Name, wrapped) && !IsBookkeeping(property.Name))
                added[property.Name] = Plain(property.Value);
        }
        return added;
    }

    public static bool IsBookkeeping(string name) =>
        name
            is "PSComputerName"
                or "PSShowComputerName"
                or "RunspaceId"
                or "PSSourceJobInstanceId"
                or Portable.DataProperty
                or "PSPath"
                or "PSParentPath"
                or "PSChildName"
                or "PSDrive"
                or "PSProvider"
                or "PSIsContainer"
                or "UnixStat"
                or "ReadCount";

    /// <summary>A value that a cell or JSON can hold.</summary>
    public static object? Plain(object? value)
    {
        object? plain = Portable.Unwrap(value);
        return NumberText.IsNumber(plain) || plain is null or string or bool or DateTime
            ? plain
            : SettingText.Of(plain);
    }

    private static bool IsUsers(PSMemberInfo member) =>
        member.IsInstance && member is (PSNoteProperty and not ResultProperty) or PSScriptProperty or PSAliasProperty;

    private static bool IsResultName(string property, PSObject owner)
    {
        string name = ErrorColumns.Measured(property);
        return owner.BaseObject switch
        {
            PalsFit fit => fit.Find(name) is not null,
            PSCustomObject when ResultKind.Of(owner.TypeNames) == ResultKind.Trend => ResultKind.Trend.Owns(name),
            PSCustomObject => name is "Path" or "FullName"
                || (Quantity.Of(name) is not null && ResultKind.Fit.Owns(name)),
            _ => false,
        };
    }
}
