using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>Gives the draft that an edit leads to, or refuses the edit.</summary>
/// <param name="shown">The place of the spectrum that the user is looking at.</param>
/// <param name="last">The latest fits, which say what the open parts of the model are at present.</param>
internal sealed class Edits(Draft draft, int shown, FittedDraft last)
{
    private PalsConfig Config => draft.Whole;
    private PalsFit Typical => last.Typical(shown);

    /// <summary>An edit names a row, and the model's own edits need the name that it has in the settings.</summary>
    public Rows Rows => field ??= new(ChosenParts.Taken(Config.Model, Typical.Model, ChosenParts.All), Typical.Model);

    /// <summary>An edit of a sample that we chose settles only what it says, so the other doubts stay.</summary>
    public Draft Apply(Edit edit)
    {
        Draft edited = Applied(edit with { Name = edit.Name is "" ? "" : Rows.InSettings(edit.Name) });
        bool takesSample = Config.Model.ChoosesComponents && !edited.Config.Model.ChoosesComponents;
        return takesSample ? edited.With(edited.Whole with { KeepsDoubts = true }) : edited;
    }

    private Draft Applied(Edit edit)
    {
        var parameters = new ParameterEdits(Config, Typical.Model);
        var members = new MemberEdits(Config, Typical.Model);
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
            "tie" => draft.With(parameters.Tied(Rows.FromShown(edit.Value))),
            "untie" => draft.With(parameters.Untied(Rows.FromShown(edit.Value))),
            "add" => draft.With(members.Added(edit.Name, Number(edit))),
            "remove" => draft.With(members.Removed(edit.Name)),
            "choose" => draft.With(members.Reopened(edit.Name) with { Preferred = null }),
            "rival" => draft.With(WithRival(edit.Value)),
            "series" => draft.With(AsSeries(Typed(edit).Flag())),
            "reference" => spectra.WithReference(edit.Value),
            "setup" => draft.With(Config with { Setups = spectra.Relabelled(Config.Setups, edit.Value) }),
            "group" => draft.With(Config with { Groups = spectra.Relabelled(Config.Groups, edit.Value) }),
            "material" => draft.With(Config with { Materials = spectra.Relabelled(Config.Materials, edit.Value) }),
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

    private int? Channel(Edit edit) =>
        IsEmpty(edit)
            ? null
            : (Typed(edit) with { Name = $"the {edit.Kind} channel" }).Whole(1, Typical.Spectrum.Channels);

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
        isSeries || (Config is { References: [], Shared.Count: 0 } && !Config.Sortings.Any(one => one.IsGiven))
            ? Config with
            {
                Series = isSeries,
            }
            : throw Edit.Refusal(
                "references, shared parameters, set-ups, groups and materials need a series. Take those away first."
            );

    private PalsConfig WithRival(string model)
    {
        PalsFit? fit = last.Draft == draft && last.FollowsFromDraft ? last.FitAt(shown) : null;
        return fit?.Rivals.Any(rival => rival.IsOtherModel && rival.Model == model) == true
            ? Config with
            {
                Preferred = Preference.Of(model, fit.Name),
            }
            : throw Edit.Refusal("this model is no longer among the rivals. Take one of the new list.");
    }
}
