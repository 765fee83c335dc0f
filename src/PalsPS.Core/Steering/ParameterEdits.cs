using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>
/// Edits of single parameters: their values, flags, bounds and ties, and whether a series shares them.
/// </summary>
internal sealed class ParameterEdits(PalsConfig config, PalsModel fitted)
{
    /// <summary>A fixed parameter is held at the value, and a free one starts from it.</summary>
    public PalsConfig WithValue(string name, double? value) => Changed(name, one => one with { Value = value });

    public PalsConfig Fixed(string name, double? value) => Changed(name, one => one.Held() with { Value = value });

    public PalsConfig Freed(string name) => Changed(name, one => Inside(one with { GivenFree = true }));

    public PalsConfig Bounded(string name, Func<PalsModelParameter, PalsModelParameter> bound) =>
        Changed(name, one => Inside(bound(one)));

    public PalsConfig Shared(string name, bool isShared)
    {
        IEnumerable<string> others = SharedNames(config, Own(Part.Sample)).Except([name]);
        return config with { Shared = [.. isShared ? others.Append(name) : others] };
    }

    public PalsConfig Tied(string equation)
    {
        PalsModel model = Own([.. PartsIn(equation)]);
        Settings settings = ConfigWriter.ToSettings(model, Edit.Place);
        TieKeys.AddTie(settings, equation, Edit.Place);
        return config with { Model = Rows.Numbered(ModelReader.Read(settings), earlier: model) };
    }

    public PalsConfig Untied(string equation)
    {
        PalsModel model = Own([.. PartsIn(equation)]);
        return config with
        {
            Model = model with { Equations = Array.FindAll(model.Equations, tie => $"{tie}" != equation) },
        };
    }

    /// <summary>The fitted parameters that the patterns of the shared ones stand for.</summary>
    public static string[] SharedNames(PalsConfig config, PalsModel model) =>
        [
            .. config
                .Shared.SelectMany(pattern => ParameterNames.Matching(model, pattern))
                .Where(name => model.All[model.Layout.IndexOf(name)].Free)
                .Distinct(),
        ];

    private static IEnumerable<Part> PartsIn(string equation) =>
        Tie.NamesIn(equation)
            .Select(name => Quantity.Of(name, StringComparison.OrdinalIgnoreCase)?.Part)
            .OfType<Part>();

    /// <summary>
    /// A start value follows its bounds. Bounds that leave no room are refused later, with their own message.
    /// </summary>
    private static PalsModelParameter Inside(PalsModelParameter one) =>
        one is { Free: true, Value: { } start } && one.Min < one.Max
            ? one with
            {
                Value = Math.Clamp(start, one.Min, one.Max),
            }
            : one;

    private PalsModel Own(params Part[] parts) => ChosenParts.Taken(config.Model, fitted, parts);

    private PalsConfig Changed(string name, Func<PalsModelParameter, PalsModelParameter> change)
    {
        PalsModel model = Own([.. PartsIn(name)]);
        int index = model.Layout.IndexOf(name);
        if (index < 0)
            throw Edit.Refusal($"{Lines.Quote(name)} follows from other parameters, or is gone. Edit another.");

        PalsModelParameter changed = change(model.All[index]);
        model = model.Map((one, i) => i == index ? changed : Following(one, changed));
        model = model with
        {
            Calibrated = model.Calibrated?.Of(calibrated => model.All[model.Layout.IndexOf(calibrated)].Free),
            BackgroundRange = changed.Quantity == Quantity.Background ? null : model.BackgroundRange,
        };

        // A fraction that is held for all spectra would override the edited one.
        bool isFraction = changed.Quantity.Family == Family.Fractions;
        return config with
        {
            Model = model,
            Shared = model.ChoosesComponents ? config.Shared : SharedNames(config, model),
            SourceFractions = Array.FindAll(config.SourceFractions, named => !isFraction || named.Pattern != "*"),
        };
    }

    /// <summary>The two fractions are one degree of freedom.</summary>
    private static PalsModelParameter Following(PalsModelParameter one, PalsModelParameter changed)
    {
        if (one.Quantity.Family != Family.Fractions || changed.Quantity.Family != Family.Fractions)
            return one;
        return (changed.Free ? one with { GivenFree = true } : one.Held()) with { Value = 1 - changed.Value };
    }
}
