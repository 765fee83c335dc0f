using System.Text.Json.Serialization;

namespace PalsPS.Models.Constraints;

/// <summary>The kinds of scope, from the narrowest to the widest.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Breadth>))]
internal enum Breadth
{
    Group,
    Material,
    Setup,
    All,
}

/// <summary>The spectra to which one value of a parameter is common.</summary>
/// <param name="Label">Tells one set-up, material or group from another. Empty where there is only one.</param>
internal sealed record Scope(Breadth Breadth, string Label)
{
    public static readonly Scope All = new(Breadth.All, "");

    public override string ToString() =>
        (Breadth, Label) switch
        {
            (Breadth.All, _) => "all spectra",
            (Breadth.Setup, "") => "the set-up",
            (Breadth.Setup, _) => $"set-up {Label}",
            (Breadth.Material, _) => $"material {Label}",
            (_, "") => "the samples",
            _ => $"group {Label}",
        };
}

/// <summary>One value that several spectra have in common. Spectra recognise it by its scope and its name.</summary>
internal sealed record SharedParameter(Scope Scope, string Name);
