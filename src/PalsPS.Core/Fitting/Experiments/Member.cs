using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Data;
using PalsPS.Models.Constraints;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Experiments;

/// <summary>One spectrum of an experiment.</summary>
/// <param name="Given">Its settings before a window was chosen. A reference's sample is its one known lifetime.</param>
internal sealed record Member(PalsConfig Given, FitData Data)
{
    /// <summary>Its place in the input.</summary>
    public int Place { get; init; }

    /// <summary>The known lifetime, if it is a reference.</summary>
    public NamedValue? Reference { get; init; }

    /// <summary>The set-up and the group that the user has put it in. Each is empty if none were given.</summary>
    public string Setup { get; init; } = "";

    public string Group { get; init; } = "";

    /// <summary>Null if no materials were given.</summary>
    public Material? Material { get; init; }

    /// <summary>Says what its window lacks beside those of its set-up.</summary>
    public PalsWarning? Interruption { get; init; }

    public PalsSpectrum Spectrum => Data.Window.Spectrum;

    public bool IsReference => Reference is not null;

    /// <summary>The spectra with a sample like its own. The references of one pattern are a group.</summary>
    public Scope Kind => new(Breadth.Group, Reference is null ? Group : $"of references {Reference.Pattern}");

    /// <summary>A reference's model, with one sharp component of its stated lifetime.</summary>
    public static PalsModel WithKnownLifetime(PalsModel model, NamedValue known)
    {
        PalsPrior? prior = known.Error > 0 ? new PalsPrior(known.Value, known.Error) : null;
        PalsModelParameter Known(PalsModelParameter tau) =>
            tau with
            {
                Value = known.Value,
                GivenFree = prior is not null,
                Prior = prior,
            };

        return model.WithNewSample(components: 1).Map((one, _) => one.Quantity == Quantity.Tau ? Known(one) : one);
    }
}
