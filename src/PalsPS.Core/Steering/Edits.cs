using PalsPS.Common;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>Gives the draft that an edit leads to, or refuses the edit.</summary>
/// <param name="shown">The place of the spectrum that the user is looking at.</param>
/// <param name="typical">The fit that says what the open parts of the model are at present.</param>
internal sealed class Edits(Draft draft, int shown, PalsFit typical)
{
    private PalsConfig Config => draft.Config;

    public Draft Apply(Edit edit)
    {
        var parameters = new ParameterEdits(Config, typical.Model);
        var members = new MemberEdits(Config, typical.Model);
        var spectra = new SpectrumEdits(draft, shown);
        return edit.Kind switch
        {
            "first" => draft.With(Windowed(Config with { FirstChannel = Channel(edit) })),
            "last" => draft.With(Windowed(Config with { LastChannel = Channel(edit) })),
            "exclude" => draft.With(Config with { Exclude = Typed(edit).Ranges() }),
            "value" => draft.With(parameters.WithValue(edit.Name, Number(edit))),
            "fix" => draft.With(parameters.Fixed(edit.Name, Number(edit))),
            "free" => draft.With(parameters.Freed(edit.Name)),
            "min" => draft.With(parameters.Bounded(edit.Name, one => one with { GivenMin = Number(edit) })),
            "max" => draft.With(parameters.Bounded(edit.Name, one => one with { GivenMax = Number(edit) })),
            "share" => draft.With(parameters.Shared(edit.Name, Typed(edit).Flag())),
            "tie" => draft.With(parameters.Tied(edit.Value)),
            "untie" => draft.With(parameters.Untied(edit.Value)),
            "add" => draft.With(members.Added(edit.Name, Number(edit))),
            "remove" => draft.With(members.Removed(edit.Name)),
            "choose" => draft.With(members.Reopened(edit.Name)),
            "rival" => draft.With(WithRival(Typed(edit).Whole(0))),
            "series" => draft.With(AsSeries(Typed(edit).Flag())),
            "reference" => spectra.WithReference(edit.Value),
            "include" => spectra.Included(Typed(edit).Flag()),
            _ => throw Edit.Refusal($"there is no edit {Lines.Quote(edit.Kind)}. Reload the page."),
        };
    }

    private static Setting Typed(Edit edit) =>
        new(edit.Kind, edit.Value.Trim(), Edit.Place) { Name = edit.Name is "" ? edit.Kind : edit.Name };

    /// <summary>An empty field leaves the value to us.</summary>
    private static bool IsEmpty(Edit edit) => Typed(edit).Is("") || Typed(edit).Is(ModelKeys.Auto);

    private static double? Number(Edit edit) =>
        IsEmpty(edit) ? null : Typed(edit).Number(double.MinValue, double.MaxValue);

    private static int? Channel(Edit edit) => IsEmpty(edit) ? null : Typed(edit).Whole(1);

    /// <summary>The window's mode follows from which of its ends are given.</summary>
    private static PalsConfig Windowed(PalsConfig config)
    {
        if (config is { FirstChannel: not null, LastChannel: not null })
        {
            PalsConfig usual = PalsConfig.Defaults;
            return config with
            {
                WindowMode = WindowModes.Manual,
                StartFraction = usual.StartFraction,
                StopFraction = usual.StopFraction,
            };
        }

        return config.WindowMode == WindowModes.Manual ? config with { WindowMode = WindowModes.Auto } : config;
    }

    private PalsConfig AsSeries(bool isSeries) =>
        isSeries || Config is { References: [], Shared.Count: 0 }
            ? Config with
            {
                Series = isSeries,
            }
            : throw Edit.Refusal("references and shared parameters need a series. Take those away first.");

    private PalsConfig WithRival(int number)
    {
        PalsModel rival = typical.Rivals.ElementAtOrDefault(number)?.Fitted
            ?? throw Edit.Refusal("this model is no longer among the rivals. Take one of the new list.");
        string[] shared = [.. Config.Shared.Union(typical.Rivals[number].SharedLifetimes)];
        return Config with { Model = ChosenParts.Taken(Config.Model, rival, ChosenParts.All), Shared = shared };
    }
}
