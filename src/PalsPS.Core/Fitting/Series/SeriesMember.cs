using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Series;

/// <summary>One spectrum of a series.</summary>
/// <param name="Place">Its place in the input.</param>
/// <param name="Given">Its settings before a window was chosen. A reference's sample is its one known lifetime.</param>
/// <param name="Reference">The known lifetime, if it is a reference.</param>
internal sealed record SeriesMember(int Place, PalsConfig Given, FitData Data, NamedValue? Reference)
{
    public PalsSpectrum Spectrum => Data.Window.Spectrum;

    public static SeriesMember Of(int place, PalsSpectrum spectrum, PalsConfig config, NamedValue? reference)
    {
        PalsModel model = reference is null ? config.Model : WithKnownLifetime(config.Model, reference);
        config = config with { Method = Methods.Auto, Model = model };
        return new SeriesMember(place, config, Fitter.WithShapeHint(spectrum, config, data => data), reference);
    }

    /// <summary>A reference keeps its one component, however many the samples have.</summary>
    public Form Own(Form form) => Reference is null ? form : form with { Components = 1, Widths = 0 };

    /// <summary>
    /// What it has in common with the others in a trial: the resolution, the source term, and the named parameters.
    /// The main Gaussian's width stays its own for now, so that a drift cannot distort the choice of a model.
    /// </summary>
    public bool[] Shared(PalsModel model)
    {
        int width = model.Layout[Quantity.Fwhm, Position.Main(model)];
        HashSet<string> named = [.. Given.Shared.SelectMany(pattern => ParameterNames.Matching(model, pattern))];
        bool IsShared(PalsModelParameter parameter, int i)
        {
            if (Position.IsPosition(parameter.Quantity))
                return parameter.Quantity == Quantity.Shift && model[Quantity.TimeZero].Free;
            if (parameter.Quantity.Part == Part.Sample && Reference is not null)
                return parameter.Quantity == Quantity.Tau;
            return named.Contains(parameter.Name) || (Instrument.Describes(parameter.Quantity) && i != width);
        }

        // The last element of a state is its area.
        return [.. model.All.Select((parameter, i) => parameter.Free && IsShared(parameter, i)), false];
    }

    /// <summary>
    /// Runs work on this spectrum alone. If that fails, the series learns which spectrum to do without.
    /// </summary>
    public T Attempt<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (PalsException)
        {
            throw new MemberFailedException(Place);
        }
    }

    private static PalsModel WithKnownLifetime(PalsModel model, NamedValue known)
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

/// <summary>One spectrum cannot be fitted with the model of its series.</summary>
internal sealed class MemberFailedException(int place) : Exception
{
    public int Place => place;
}
