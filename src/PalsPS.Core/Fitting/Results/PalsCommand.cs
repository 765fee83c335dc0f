using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS;

/// <summary>
/// The command that made a result, with its settings as they were given. It is enough to repeat the result.
/// </summary>
public sealed record PalsCommand
{
    private const string Place = "the stored command";

    [JsonConstructor]
    internal PalsCommand(string name) => Name = name;

    /// <summary>The cmdlet's name.</summary>
    public string Name { get; }

    /// <summary>The release of PalsPS that ran it. Those before 1.3 did not say.</summary>
    [JsonInclude]
    public string? Version { get; internal init; }

    internal static string ThisVersion { get; } = typeof(PalsCommand).Assembly.GetName().Version!.ToString(3);

    /// <summary>The file that was passed to -Config, if any.</summary>
    [JsonInclude]
    public string? ConfigFile { get; internal init; }

    /// <summary>A configuration that was passed as an object, as INI text.</summary>
    [JsonInclude]
    internal string? Config { get; init; }

    /// <summary>With a file, all settings as they then were, as INI text. The file may have changed since.</summary>
    [JsonInclude]
    internal string? Resolved { get; init; }

    [JsonInclude]
    internal string? Model { get; init; }

    [JsonInclude]
    internal int? Components { get; init; }

    [JsonInclude]
    internal int? MaxComponents { get; init; }

    /// <summary>The names that were passed to Invoke-PalsJointFit.</summary>
    [JsonInclude]
    internal string[]? Shared { get; init; }

    /// <summary>-Set, and all parameters that stand for an INI key.</summary>
    [JsonInclude]
    internal Dictionary<string, string> Set { get; init; } = [];

    /// <summary>All parameters of a command that takes no configuration: text, numbers, lists and tables.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal JsonElement? Given { get; init; }

    /// <summary>The parameters as a table for splatting: <c>$files | &amp; $command.Name @parameters</c>.</summary>
    public Hashtable ToParameters()
    {
        if (Given is { } given)
            return (Hashtable)Revived(given)!;

        (string Name, object? Value)[] all =
        [
            (nameof(Config), Config is null ? ConfigFile : ConfigReader.Parse(Config, Place)),
            (nameof(Model), Model is null ? null : ModelReader.Read(IniFile.Parse(Model, Place))),
            (nameof(Components), Components),
            (nameof(MaxComponents), MaxComponents),
            (nameof(Shared), Shared),
            (nameof(Set), new Hashtable(Set, StringComparer.OrdinalIgnoreCase)),
        ];
        var parameters = new Hashtable(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, object? value) in all.Where(parameter => parameter.Value is not null))
            parameters[name] = value;
        return parameters;
    }

    /// <summary>The command as one would type it.</summary>
    public override string ToString()
    {
        // Settings that were passed as objects are spelled out.
        Dictionary<string, string> set = [];
        foreach (
            Setting setting in new[] { Config, Model }.OfType<string>().SelectMany(ini => IniFile.Parse(ini, Place).All)
        )
            set[TieKeys.Spelled(setting)] = setting.Text;
        foreach ((string key, string value) in Set)
            set[key] = value;

        Hashtable parameters = (this with { Config = null, Model = null, Set = set }).ToParameters();
        IEnumerable<string> names = parameters.Keys.Cast<string>().Order(StringComparer.Ordinal);
        IEnumerable<string> given = names.Where(name => parameters[name] is not Hashtable { Count: 0 });
        return string.Join(' ', given.Select(name => Typed.Parameter(name, parameters[name])).Prepend(Name));
    }

    private static object? Revived(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => value.EnumerateArray().Select(Revived).ToArray(),
            JsonValueKind.Object => new Hashtable(
                value.EnumerateObject().ToDictionary(one => one.Name, one => Revived(one.Value)),
                StringComparer.OrdinalIgnoreCase
            ),
            _ => Json.Plain(value),
        };
}
